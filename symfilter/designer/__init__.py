"""The front door: a specification in, an immutable result out."""
