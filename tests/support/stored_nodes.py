"""Nodes through their stored form, for one model."""

import json

from twocut.errors import InputError
from twocut.nodes.stored import NodeReader, nodes_document
from twocut.progress import Progress


def read_nodes(model, document):
    """The nodes of a document. Any that cannot be made again is an error."""
    reader = NodeReader([model], {}, Progress())
    nodes = tuple(reader.read(document))
    if reader.faults:
        raise InputError(" ".join(reader.faults))
    return nodes


def stored_and_read(model, nodes):
    return read_nodes(model, json.loads(json.dumps(nodes_document(nodes, lambda _: 0))))
