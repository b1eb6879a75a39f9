"""Python loads this first, through PYTHONPATH. No bridge under test may reach the network."""

import socket
import sys


def refuse_network(event, arguments):
    if event == "socket.connect" and arguments[0].family != socket.AF_UNIX:
        raise RuntimeError(f"a test tried to connect to {arguments[1]}")


sys.addaudithook(refuse_network)
