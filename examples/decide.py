"""The protocol of docs/spec.md, by brute force. Check it with:

    npx sparcas conform --guard --share --rebate --order --contest -- python3 examples/decide.py
"""

import json
import sys
from itertools import combinations, product
from math import inf
from typing import Any

Json = dict[str, Any]
MAX_ID, MAX_BID, MAX_COUNT, MAX_MONEY = 2**53 - 1, 10**12, 10**9, 10**15


def need(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def check(value: Any, kind: Any, at: str = "line") -> Any:
    """P3. A kind is a type, a range, a tuple of words, [kind] or {key: kind}; "key?" is optional."""
    if isinstance(kind, dict):
        keys = {key.rstrip("?"): inner for key, inner in kind.items()}
        need(type(value) is dict and value.keys() <= keys.keys(), f"{at}: expected only keys {list(keys)}")
        need(all(key in value for key in kind if key[-1] != "?"), f"{at}: a required key is missing")
        return {key: check(inner, keys[key], f"{at}.{key}") for key, inner in value.items()}
    if isinstance(kind, list):
        return [check(item, kind[0], f"{at}[{i}]") for i, item in enumerate(check(value, list, at))]
    if isinstance(kind, range) and type(value) is float and value.is_integer():
        value = int(value)  # JSON has one kind of number, so 1.0 is whole.
    wanted = int if isinstance(kind, range) else str if isinstance(kind, tuple) else kind
    need(type(value) is wanted, f"{at}: expected {wanted.__name__}")  # isinstance takes True for an int.
    need(wanted is kind or value in kind, f"{at}: expected a value in {kind}")
    return value


def auction(line: Json) -> Json:
    slots = check(line.get("slots"), range(3, 13), "slots")
    bidder = {"id": range(MAX_ID + 1), "move": ("enter", "circle", "leave"), "slot": range(slots),
              "bid": range(MAX_BID + 1), "barred?": bool, "exit?": range(slots), "owner?": str}
    line = check(line, {"slots": range(13), "bidders": [bidder], "room?": [range(MAX_ID + 1)]})
    robots = sorted(line["bidders"], key=lambda r: -r["id"])
    room = line.get("room", [len(robots)] * slots)
    need(len(room) == slots, "room needs one number for each slot")
    need(len({r["id"] for r in robots}) == len(robots), "two bidders have one id")
    need(len({(r["move"] == "enter", r["slot"]) for r in robots}) == len(robots), "two bidders in one place")
    need(sum(r["move"] != "enter" for r in robots) < slots, "every slot has a robot on it")

    def feasible(go: tuple[bool, ...]) -> bool:
        ends, exits = [], []
        for robot, moves in zip(robots, go):
            if robot["move"] == "circle":
                ends.append((robot["slot"] + moves) % slots)
            elif robot["move"] == "leave" and not moves:
                ends.append(robot["slot"])
            elif robot["move"] == "enter" and moves:
                ends.append(robot["slot"])
                exits.append(robot.get("exit"))
        apart = len(set(ends)) == len(ends) < slots  # A2, A3
        return apart and all(e is None or exits.count(e) <= room[e] for e in exits)  # A4

    def worth(go: tuple[bool, ...], silent: list[int]) -> int:
        return sum(r["bid"] for r, moves in zip(robots, go) if moves and r["id"] not in silent)

    choices = [(False,) if r.get("barred") else (False, True) for r in robots]  # A1
    sets = list(filter(feasible, product(*choices)))
    best = max(sets, key=lambda go: (worth(go, []), go))  # A5. Ids fall, so comparing tuples is A6.
    agents: dict[str | int, list[int]] = {}
    for robot in robots:
        agents.setdefault(robot.get("owner", robot["id"]), []).append(robot["id"])  # A8
    pay = {min(ids): max(worth(go, ids) for go in sets) - worth(best, ids) for ids in agents.values()}  # A7
    moved = {r["id"]: moves for r, moves in zip(robots, best)}
    order = [r["id"] for r in line["bidders"]]  # P2
    return {"go": [moved[i] for i in order], "pay": [pay.get(i, 0) for i in order]}


def guard(line: Json) -> Json:
    index = range(len(check(line.get("lanes"), list, "lanes")))
    lane = {"free": range(MAX_COUNT + 1), "head": bool, "next?": index}
    line = check(line, {"type": str, "lanes": [lane], "from": index})
    lanes, source = line["lanes"], line["from"]
    need(all(each["head"] for each in lanes if "next" in each), "a lane with no head has a next")
    need("next" in lanes[source], "the lane named by from has no next")
    wanted = lanes[source]["next"]
    closer, at, seen = None, wanted, set()
    while closer is None and lanes[at]["free"] < 2 and "next" in lanes[at] and at not in seen:
        seen.add(at)
        if lanes[at]["next"] == wanted:
            closer = at
        at = lanes[at]["next"]
    free = lanes[wanted]["free"]
    refused = free == 1 and (not lanes[wanted]["head"] or closer not in (None, source))  # G2
    return {"barred": free == 0 or refused, "room": max(1, free - 1) if free else 0}  # G1


def depart(line: Json) -> Json:
    count = range(MAX_COUNT + 1)
    line = check(line, {"type": str, "free": count, "taken": count, "clear": bool})
    need(line["taken"] <= line["free"], "taken is above free")
    return {"go": line["clear"] and line["free"] - line["taken"] >= 2}  # G3


def step(line: Json) -> Json:
    """The keys and limits of a share or rebate line."""
    count, money = range(MAX_COUNT + 1), range(MAX_MONEY + 1)
    line = check(line, {"type": str, "fleet": count, "held": money,
                        "rings": [{"revenue": money, "excluded": count}]})
    fleet, rings = line["fleet"], line["rings"]
    need(all(r["excluded"] <= fleet for r in rings), "excluded is above fleet")
    need(line["held"] + sum(r["revenue"] for r in rings) <= MAX_MONEY, "the money adds up to over 10^15")
    return line


def share(line: Json) -> Json:
    line = step(line)
    held, shares, remainders = line["held"], [], []
    for ring in line["rings"]:
        among = line["fleet"] - ring["excluded"]
        each, left = divmod(ring["revenue"], among) if among else (0, 0)  # R2, R4
        held += 0 if among else ring["revenue"]  # R5
        shares.append(each)
        remainders.append(left)
    return {"everyone": sum(shares), "forgone": shares, "remainders": remainders, "held": held}


def rebate(line: Json) -> Json:
    """The rule of version 1 ledgers only."""
    line = step(line)
    fleet, rings = line["fleet"], line["rings"]
    pots = [(line["held"], fleet)] + [(r["revenue"], fleet - r["excluded"]) for r in rings]  # R1, R2
    splits = [divmod(pot, among) if among else (0, pot) for pot, among in pots]
    shares, left = zip(*splits)
    return {"everyone": sum(shares), "forgone": shares[1:], "held": sum(left)}  # R3


def passing(line: Json) -> Json:
    whole = range(MAX_ID + 1)
    route = {"id": whole, "at": str, "legs": [{"edge": str, "turn": whole}]}
    keys = {"type": str, "edges": [{"id": str, "from": str, "to": str}], "conflicts": [[str]],
            "robots": [{**route, "released": whole}]}
    line = check(line, {**keys, "proposal": [route]} if line["type"] == "order" else keys)
    edges = {edge["id"]: edge for edge in line["edges"]}
    places = {edge[end] for edge in line["edges"] for end in ("from", "to")}
    robots, proposal = line["robots"], line.get("proposal", [])
    need(len(edges) == len(line["edges"]) and not places & edges.keys(), "a name stands for two things")
    need(all(len(c) == 2 and set(c) <= places | edges.keys() for c in line["conflicts"]), "a bad conflict")
    need(all(len({r["id"] for r in each}) == len(each) for each in (robots, proposal)), "two routes have one id")
    need(all(r["at"] in places and all(leg["edge"] in edges for leg in r["legs"]) for r in robots + proposal),
         "a route names an unknown place or edge")
    need(all(r["released"] <= len(r["legs"]) for r in robots), "more legs are released than there are")

    def stays(robot: Json) -> list[Json]:  # O1
        turns = [leg["turn"] for leg in robot["legs"]] + [inf]
        spans = [(robot["at"], -1, turns[0], -1)]
        for k, leg in enumerate(robot["legs"]):
            spans += [(leg["edge"], turns[k], turns[k], k), (edges[leg["edge"]]["to"], turns[k], turns[k + 1], k)]
        return [{"robot": robot["id"], "name": name, "start": start, "end": end, "leg": k,
                 "held": k < robot["released"]} for name, start, end, k in spans]

    def rivals(a: Json, b: Json) -> bool:
        pair = [a["name"], b["name"]]
        near = pair[0] == pair[1] or pair in line["conflicts"] or pair[::-1] in line["conflicts"]
        return near and a["robot"] != b["robot"]

    def is_path(robot: Json) -> bool:  # O2
        ends = [(robot["at"], -1)] + [(edges[leg["edge"]]["to"], leg["turn"]) for leg in robot["legs"]]
        return all(edges[leg["edge"]]["from"] == at and leg["turn"] > turn for leg, (at, turn) in zip(robot["legs"], ends))

    def valid(order: list[Json]) -> bool:
        pairs = combinations([stay for robot in order for stay in stays(robot)], 2)
        first = lambda a, b: a["end"] < b["start"] and not b["held"]  # O3
        return all(map(is_path, order)) and all(first(a, b) or first(b, a) for a, b in pairs if rivals(a, b))

    def may_move(robot: Json) -> bool:  # O6
        own = [stay for stay in stays(robot) if stay["leg"] == robot["released"]]
        earlier = (rivals(a, b) and b["start"] < a["start"] for a in own for r in robots for b in stays(r))
        return bool(own) and not any(earlier)

    need(valid(robots), "the order in force is not valid")
    if line["type"] == "move":
        return {"go": [may_move(robot) for robot in robots]}
    order, kept = {robot["id"]: robot for robot in robots}, True
    for new in proposal:
        old = order.get(new["id"], {**new, "released": 0})
        was, now = ([r["at"]] + [leg["edge"] for leg in r["legs"][: old["released"]]] for r in (old, new))
        kept = kept and was == now  # O4
        order[new["id"]] = {**new, "released": old["released"]}
    return {"accepted": kept and valid(list(order.values()))}  # O5


def contest(line: Json) -> Json:
    amount = range(MAX_BID + 1)
    line = check(line, {"type": str, "rule": ("auction", "trade"), "price?": amount,
                        "robots": [{"weight": amount, "owner?": str}],
                        "options": [{"saves": range(5001), "costs": [range(251)]}]})
    robots, options = line["robots"], line["options"]
    need(line["rule"] == "auction" or "price" in line, "trade needs a price")
    need(1 <= len(robots) <= 13 and len(options) <= 12, "too many options, or too many or no robots")
    need(all(len(o["costs"]) == len(robots) and o["costs"][0] == 0 for o in options), "a bad list of costs")
    everyone = range(len(robots))
    fleets: dict[str | int, list[int]] = {}  # The newcomer's owner comes first.
    for i, robot in enumerate(robots):
        fleets.setdefault(robot.get("owner", i), []).append(i)
    # The steps that each robot wins by each choice. None comes first, and max takes the first of equals.
    wins: dict[int | None, list[int]] = {None: [0] * len(robots)}
    wins.update((k, [o["saves"]] + [-cost for cost in o["costs"][1:]]) for k, o in enumerate(options))

    def gain(choice: int | None, whose: Any) -> int:
        return sum(robots[i]["weight"] * wins[choice][i] for i in whose)

    pay, gets = [0] * len(robots), [0] * len(robots)
    if line["rule"] == "auction":
        chosen = max(wins, key=lambda choice: gain(choice, everyone))  # O9
        for fleet in fleets.values():  # O10
            others = [i for i in everyone if i not in fleet]
            pay[fleet[0]] = max(gain(choice, others) for choice in wins) - gain(chosen, others)
        return {"chosen": chosen, "pay": pay, "gets": gets}

    price, (own, *rival_fleets) = line["price"], fleets.values()
    losers = [[i for i in fleet if any(o["costs"][i] for o in options)] for fleet in rival_fleets]
    asked = [fleet[0] for fleet in losers if fleet]
    bills = {}
    for choice, steps in wins.items():
        bill = {i: -steps[i] * price for i in everyone if i not in own and steps[i]}  # O14
        if all(i in asked and robots[i]["weight"] <= price for i in bill):  # O12
            bills[choice] = bill
    chosen = max(bills, key=lambda choice: gain(choice, own) - sum(bills[choice].values()))  # O13
    gets = [bills[chosen].get(i, 0) for i in everyone]
    return {"chosen": chosen, "pay": [sum(gets)] + pay[1:], "gets": gets}


def main() -> int:
    status = 0
    typed = {"guard": guard, "depart": depart, "share": share, "rebate": rebate,
             "order": passing, "move": passing, "contest": contest}
    for raw in filter(bytes.strip, sys.stdin.buffer):  # Bytes, so that bad UTF-8 spoils only its own line. P4.
        try:
            line = check(json.loads(raw.decode()), dict)
            answer = typed[check(line["type"], tuple(typed), "type")] if "type" in line else auction
            reply = answer(line)
        except (ValueError, RecursionError) as fault:  # P3
            reply, status = {"error": str(fault)}, 2
        print(json.dumps(reply), flush=True)  # P1
    return status


if __name__ == "__main__":
    sys.exit(main())
