# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Random scripts for "swmark track", and a model that judges what it says to them.

The model does not know how far a collection has got. It allows whatever some
correct collector could say, and then holds the client to what it has said.
"""
import random
import re
from collections import Counter, deque

# Its answer marks the end of a collection's output.
FENCE = "path root root"


def random_script(seed, names, length):
    rng = random.Random(seed)
    weights = {"add": 8, "pin": 1, "unpin": 8, "link": 12, "unlink": 7, "path": 2}
    weights["collect"] = 4
    lines, linked = ["add root"], deque(["root root"], maxlen=2 * names)
    for verb in rng.choices(list(weights), list(weights.values()), k=length):
        a, b = (f"n{rng.randrange(names)}" for _ in "ab")
        if verb == "collect":
            steps = "" if rng.random() < 0.03 else rng.randrange(2 + names // 3)
            lines += [f"collect {steps}", FENCE]
        elif verb == "link":
            linked.append(rng.choice(linked) if rng.random() < 0.2 else f"{a} {b}")
            lines.append(f"link {linked[-1]}")
        elif verb == "unlink":
            lines.append(f"unlink {rng.choice(linked)}")
        else:
            lines.append(f"path {a} {b}" if verb == "path" else f"{verb} {a}")
    return "\n".join([*lines, "collect", FENCE, ""])


class Model:
    def __init__(self, nodes, edges):
        self.capacity = {"nodes": nodes, "edges": edges}
        self.pins, self.edges = {}, {}
        self.doomed = set()  # known to be dead, and not yet printed
        self.collecting = False  # a collection may be under way
        self.unfreed = Counter()  # what printed nodes may still take up
        self.seen = Counter()

    def reach(self, roots):
        found, todo = set(roots), list(roots)
        while todo:
            new = (+self.edges[todo.pop()]).keys() - found - {None}
            found |= new
            todo += new
        return found

    def garbage(self):
        return self.pins.keys() - self.reach([n for n in self.pins if self.pins[n]])

    def flaw(self, verb, names):
        """The error that the line must get, whatever the collector has done."""
        if verb == "add":
            return names[0] in self.pins and f"there is a node '{names[0]}' already"
        for name in names:
            if name not in self.pins:
                return f"there is no node '{name}'"
        if verb == "unlink" and not self.edges[names[0]][names[1]]:
            return "there is no edge from '{}' to '{}'".format(*names)
        return None

    def check_death(self, verb, names, error):
        """Whether the line was rightly refused for a dead node."""
        needed = {"add": [], "unlink": [], "path": names[:1]}.get(verb, names)
        if said := re.fullmatch(r"'(\w+)' is dead, and .*", error or ""):
            assert self.collecting and said[1] in self.garbage() & set(needed)
            self.doomed.add(said[1])
        else:
            assert self.doomed.isdisjoint(needed)
        return said

    def check_room(self, kind, taken, error):
        limit = self.capacity[kind]
        if error or taken >= limit:
            advice = f"collect, or raise --{kind} above {limit}"
            assert error == f"the graph is full: {advice}"
            assert taken + self.unfreed[kind] >= limit
        return not error

    def change(self, verb, names, error):
        a, b = names[0], names[-1]
        if verb == "add":
            if self.check_room("nodes", len(self.pins), error):
                self.pins[a], self.edges[a] = 1, Counter()
        elif verb == "link":
            taken = sum(targets.total() for targets in self.edges.values())
            self.edges[a][b] += self.check_room("edges", taken, error)
        elif verb == "unpin" and not self.pins[a]:
            assert error == f"'{a}' is not pinned"
        elif verb == "unlink":
            assert not error
            self.edges[a][b] -= 1
        else:
            assert not error
            self.pins[a] += 1 if verb == "pin" else -1

    def path(self, a, b, answer):
        word, *path = answer.split(" ")
        self.seen[word] += 1
        if b not in self.reach([a]):
            assert answer == "none"
            return
        assert (word, path[0], path[-1]) == ("path", a, b)
        assert len(set(path)) == len(path)
        assert all(self.edges[x][y] for x, y in zip(path, path[1:]))

    def free(self, name):
        del self.pins[name]
        self.doomed.discard(name)
        self.unfreed += Counter(nodes=1, edges=self.edges.pop(name).total())
        for other, targets in self.edges.items():
            if count := targets.pop(name, 0):
                targets[None] += count
                self.doomed.add(other)

    def collect(self, steps, output):
        garbage, count = self.garbage(), 0
        while output[0].startswith("dead "):
            name = output.popleft().removeprefix("dead ")
            garbage.remove(name)
            self.free(name)
            count += 1
        self.seen["dead"] += count
        self.collecting = bool(steps)
        if steps:
            assert count <= int(steps[0])
        else:
            assert not garbage and not self.doomed
            self.unfreed.clear()

    def run_line(self, number, line, output):
        verb, *names = line.split()
        said = output and re.fullmatch(rf"swmark: .*?:{number}: (.*)", output[0])
        error = said[1] if said else None
        if error:
            self.seen[re.sub(r"'\w+'|\d+", "_", error)] += 1
            output.popleft()
        if verb == "collect":
            assert not error
            self.collect(names, output)
        elif flaw := self.flaw(verb, names):
            assert error == flaw
        elif self.check_death(verb, names, error):
            pass
        elif verb == "path":
            assert not error
            self.path(*names, output.popleft())
        else:
            self.change(verb, names, error)


def judge(script, output, nodes, edges):
    """Check both streams, merged, and count the kinds of answers and errors."""
    model, output = Model(nodes, edges), deque(output.splitlines())
    for number, line in enumerate(script.splitlines(), 1):
        try:
            model.run_line(number, line, output)
        except (AssertionError, KeyError, IndexError) as error:
            raise AssertionError(f"line {number}: {line}") from error
    assert not output
    return model.seen
