"""The script that PyScript runs in the worker. It never touches the DOM."""

import gc

import js
from pyodide.ffi import to_js
from pyscript import sync

from centrode.web.service import Service

gc.freeze()
gc.enable()
service = Service()
sync.answer = lambda request: to_js(service.answer(request))
sync.proceed = lambda _: to_js(service.proceed())
sync.install = lambda request: js.installLibrary(request)
