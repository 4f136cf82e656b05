import boundbook


def check(graph, chosen, reach=1):
    if len(chosen) * reach < 2:
        raise boundbook.Rejected("too few")


COVERING = boundbook.Problem("covering", "min", "subset", lambda graph, chosen: len(chosen), check)


def pair(graph, reach):
    return [0, 1]
