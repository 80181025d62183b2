"""The script that PyScript runs in the worker. It never touches the DOM."""

from pyscript import sync

from centrode.web import service

sync.answer = service.answer
