"""The SVG says which of the graph's nodes and edges each group shows. The explorer relies on it."""

import re

import pytest

import syllabary as sy


@pytest.mark.parametrize(
    ("name", "view"), [("ma", None), ("txyz", None), ("ma", "unitary"), ("qudit-5", "leading")]
)
def test_each_node_and_edge_is_in_some_group(name, view):
    diagram = sy.draw(name, view)
    graph, svg = diagram.graph, diagram.to_svg()
    nodes, edges = (
        {int(n) for found in re.findall(f'data-{kind}="([^"]*)"', svg) for n in found.split()}
        for kind in ("nodes", "edges")
    )
    assert edges == set(range(len(graph.edges)))
    # A last state that nothing leaves may be a mark on the others.
    assert {edge.source for edge in graph.edges} <= nodes <= set(range(len(graph.nodes)))
