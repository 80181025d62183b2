// Starts Python's downloads before anything else, since they take longest.
import { startPage } from "./main.js";
import { Python } from "./python.js";

const python = new Python();
const started = python.start();
started.catch(() => {}); // The page reports it, once it is up.
startPage({ python, started });
