"""The reports' figures. Each module is loaded when it is first used, so a result that is only printed loads none."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
