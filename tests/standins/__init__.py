"""Strict stand-ins for the GPU libraries, over which the back ends' real code runs on the host.

Each offers only what gpucert uses. It refuses what the real library refuses, and also what the real
one would silently misread or copy between host and device. `fixture.device` installs them.
"""
