#include "engine/tactics/algebra/algebra.hpp"
#include "engine/tactics/algebra/world.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

// Two tactics are run on an unknown program, once for each way of answering the questions that
// they ask of it. This is the thesis's general normal form, built only as far as it is needed.
namespace uriel::engine::tactics {
namespace {

using syntax::Kind;
using syntax::Node;
using Id = World::Id;

constexpr std::size_t max_steps = 3'000'000;

struct Outcome {
    Id program;
    std::set<Id> owed; ///< each application of a law, by the program that it made

    bool operator==(const Outcome& other) const = default;
};

struct List {
    std::vector<Outcome> outcomes;
    bool aborts = false;

    bool operator==(const List& other) const = default;

    void append(List more) {
        std::ranges::move(more.outcomes, std::back_inserter(outcomes));
        aborts = more.aborts;
    }
};

std::string form_of(const Node& combinator) {
    const std::string& name = combinator.text;
    if (name == "if" || name == "do") {
        return fmt::format("an {} with {} guard{}", name == "if" ? "alternation" : "iteration",
                           combinator.children.size(), combinator.children.size() == 1 ? "" : "s");
    }
    if (name == "var" || name == "con") {
        return fmt::format("a `{}` block", name);
    }
    if (!name.starts_with("pbody") && !name.starts_with("pmain")) {
        throw Undecided(
            fmt::format("what `|{}|` does depends on the procedure around the program", name));
    }
    return name.find("variant") == std::string::npos ? "a procedure block" : "a variant block";
}

class Run {
public:
    Run(World& world, std::size_t& steps) : world_(world), steps_(steps) {}

    /// With `first_only`, no question is asked that the first outcome does not need.
    List of(const Node& tactic, const Outcome& cell, bool first_only = false) {
        if ((steps_ += 1 + cell.owed.size()) > max_steps) {
            throw Undecided("the tactics have too many cases to compare");
        }
        switch (tactic.kind) {
        case Kind::Law: return law(tactic, cell);
        case Kind::Sequence: return sequence(tactic.children, cell, first_only);
        case Kind::Structural: return structural(tactic, cell, first_only);
        case Kind::Prefixed: return prefixed(tactic, cell);
        case Kind::Choice:
            return gathered(List{std::vector(tactic.children.size(), cell)}, first_only,
                            [&, next = std::size_t{0}](const Outcome&) mutable {
                                return of(tactic[next++], cell, first_only);
                            });
        default: return {std::vector(tactic.text == "skip" ? 1 : 0, cell), tactic.text == "abort"};
        }
    }

private:
    template <class Next> static List gathered(const List& sources, bool first_only, Next next) {
        List all;
        for (const Outcome& source : sources.outcomes) {
            all.append(next(source));
            if (all.aborts || (first_only && !all.outcomes.empty())) {
                return all;
            }
        }
        all.aborts = sources.aborts;
        return all;
    }

    List law(const Node& tactic, Outcome cell) {
        const std::string text = tactic.children.empty() ? "law " + tactic.text : to_string(tactic);
        const std::optional<Id> result = world_.apply(text, cell.program);
        if (!result) {
            return {};
        }
        cell.program = *result;
        cell.owed.insert(*result);
        return {{std::move(cell)}};
    }

    List sequence(std::span<const Node> tactics, const Outcome& cell, bool first_only) {
        if (tactics.size() == 1) {
            return of(tactics[0], cell, first_only);
        }
        return gathered(of(tactics[0], cell), first_only, [&](const Outcome& each) {
            return sequence(tactics.subspan(1), each, first_only);
        });
    }

    List prefixed(const Node& tactic, const Outcome& cell) {
        const List inner = of(tactic[0], cell, true);
        const bool succeeds = !inner.outcomes.empty();
        if (!succeeds && inner.aborts) {
            return {{}, true};
        }
        if (succeeds == (tactic.text == "fails")) {
            return {};
        }
        return {{tactic.text == "!" ? inner.outcomes[0] : cell}};
    }

    List structural(const Node& tactic, const Outcome& cell, bool first_only) {
        const std::size_t count = tactic.text.starts_with('p') ? 2 : tactic.children.size();
        const auto parts = tactic.text == ";" ? world_.statements(cell.program, count)
                                              : world_.parts(cell.program, form_of(tactic), count);
        return parts ? from_part(tactic, 0, *parts, cell, first_only) : List();
    }

    List from_part(const Node& tactic, std::size_t next, std::vector<Id> parts,
                   const Outcome& whole, bool first_only) {
        if (next == tactic.children.size()) {
            return {{{tactic.text == ";" ? world_.sequence(parts)
                                         : world_.with_parts(whole.program, parts),
                      whole.owed}}};
        }
        const std::size_t position =
            next + (tactic.text == "pmain" || tactic.text == "pmainvariant" ? 1 : 0);
        return gathered(
            of(tactic[next], {parts[position], whole.owed}), first_only, [&](const Outcome& each) {
                parts[position] = each.program;
                return from_part(tactic, next + 1, parts, {whole.program, each.owed}, first_only);
            });
    }

    World& world_;
    std::size_t& steps_;
};

std::string describe(const List& list, const World& world) {
    std::string text;
    for (const Outcome& outcome : list.outcomes) {
        text += (text.empty() ? "" : ", then ") + world.describe(outcome.program);
    }
    if (list.aborts) {
        return text.empty() ? "aborts" : "gives " + text + ", then aborts";
    }
    return text.empty() ? "fails" : "gives " + text;
}

bool have_one_normal_form(const Node& first, const Node& second) {
    const auto text = [](const Node& tactic) {
        return to_string(Node{Kind::Choice, "", normal_form(tactic)});
    };
    try {
        return text(first) == text(second);
    } catch (const Undecided&) {
        return to_string(first) == to_string(second);
    }
}

} // namespace

std::optional<Difference> difference(const Node& first, const Node& second) {
    if (have_one_normal_form(first, second)) {
        return std::nullopt;
    }
    return difference_by_cases(first, second);
}

std::optional<Difference> difference_by_cases(const Node& first, const Node& second) {
    std::vector<bool> answers;
    std::size_t steps = 0;
    for (;;) {
        World world(answers);
        Run run(world, steps);
        const List one = run.of(first, {World::start, {}});
        const List other = run.of(second, {World::start, {}});
        if (one != other) {
            return Difference{world.circumstances(), describe(one, world), describe(other, world)};
        }
        while (!answers.empty() && !answers.back()) {
            answers.pop_back();
        }
        if (answers.empty()) {
            return std::nullopt;
        }
        answers.back() = false;
    }
}

} // namespace uriel::engine::tactics
