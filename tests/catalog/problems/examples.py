"""A user's file with problems of their own."""

OWN = """
import os, pathlib, time
import boundbook

pathlib.Path(__file__).with_name("executed").touch()

def check(graph, chosen):
    reached = {*chosen.tolist(), *(u for v in chosen for u in graph.neighbours(v).tolist())}
    for vertex in set(range(graph.n)) - reached:
        raise boundbook.Rejected(f"vertex {vertex} is not dominated")

DOMINATION = boundbook.Problem(
    name="domination", sense="min", shape="subset",
    objective=lambda graph, chosen: len(chosen), check=check,
)

def everything(graph):
    return range(graph.n)

def first(graph, context):
    return range(context.seed)
"""
