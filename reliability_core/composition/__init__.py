"""An assembly's reliability from its parts, their scheme and their links."""

from reliability_core.composition.assembly import Assembly, assemble
from reliability_core.composition.model import CompositionSettings, Model

__all__ = ["Assembly", "CompositionSettings", "Model", "assemble"]
