"""The released import paths of four modules of `methods`."""
