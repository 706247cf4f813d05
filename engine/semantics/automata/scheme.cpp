#include "engine/semantics/automata/scheme.hpp"

#include "engine/semantics/automata/diagrams.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <unordered_map>
#include <unordered_set>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;

/// A few seconds of work, and some hundreds of megabytes.
constexpr std::size_t capacity = 5'000'000;

/// The position automaton of some schemes: a state is the diagram of what may happen next.
class Automaton {
public:
    /// Gives the scheme's initial state.
    Diagram add(const Scheme& scheme) {
        const Outline outlined = outline(scheme);
        connect(scheme, outlined, Diagrams::ended);
        return outlined.start;
    }

    /// The state after each command that the leaf allows.
    std::map<std::size_t, Diagram> successors(Diagram leaf) {
        std::map<std::size_t, Diagram> states;
        for (const Move move : diagrams_.moves(leaf)) {
            if (move != Diagrams::end) {
                Diagram& state = states[positions_[move].command];
                state = diagrams_.either(state, positions_[move].next);
            }
        }
        return states;
    }

    Diagrams& diagrams() { return diagrams_; }
    [[nodiscard]] Term test(std::size_t number) const { return tests_[number]; }

private:
    struct Position {
        std::size_t command = 0;
        Diagram next = Diagrams::stuck;
    };
    struct Outline {
        Diagram start = Diagrams::ended;
        Move position = Diagrams::end;
        std::vector<Outline> parts;
    };

    Outline outline(const Scheme& scheme) {
        Outline result;
        if (scheme.kind == Scheme::Kind::Command) {
            result.position = static_cast<Move>(positions_.size());
            positions_.push_back({scheme.command});
            result.start = diagrams_.always({result.position});
            return result;
        }
        // Numbering tests in the order of the text keeps the diagrams small.
        for (const Term formula : scheme.guards) {
            guard(formula);
        }
        for (const Scheme& part : scheme.parts) {
            result.parts.push_back(outline(part));
        }
        if (scheme.kind != Scheme::Kind::Sequence) {
            result.start = start_of_guarded(scheme, result.parts);
            return result;
        }
        for (std::size_t i = result.parts.size(); i-- > 0;) {
            result.start = diagrams_.then(result.parts[i].start, result.start);
        }
        return result;
    }

    Diagram start_of_guarded(const Scheme& scheme, const std::vector<Outline>& parts) {
        Diagram entered = Diagrams::stuck;
        Diagram enabled = Diagrams::stuck;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const Diagram holds = guard(scheme.guards[i]);
            entered = diagrams_.either(entered, diagrams_.then(holds, parts[i].start));
            enabled = diagrams_.either(enabled, holds);
        }
        if (scheme.kind == Scheme::Kind::Alternation) {
            return entered;
        }
        // A turn without a command leaves the tests as they were, so it leads nowhere new.
        const Diagram productive = diagrams_.then(entered, Diagrams::stuck);
        return diagrams_.either(productive, diagrams_.complement(enabled));
    }

    void connect(const Scheme& scheme, const Outline& outlined, Diagram next) {
        if (scheme.kind == Scheme::Kind::Command) {
            positions_[outlined.position].next = next;
        } else if (scheme.kind == Scheme::Kind::Iteration) {
            next = diagrams_.then(outlined.start, next);
        }
        for (std::size_t i = scheme.parts.size(); i-- > 0;) {
            connect(scheme.parts[i], outlined.parts[i], next);
            if (scheme.kind == Scheme::Kind::Sequence && i > 0) {
                next = diagrams_.then(outlined.parts[i].start, next);
            }
        }
    }

    Diagram guard(Term formula) {
        if (const auto found = guards_.find(formula); found != guards_.end()) {
            return found->second;
        }
        const Diagram result = translate(formula);
        guards_.emplace(formula, result);
        return result;
    }

    Diagram translate(Term formula) {
        if (formula.is(Op::True) || formula.is(Op::False)) {
            return formula.is(Op::True) ? Diagrams::ended : Diagrams::stuck;
        }
        const bool compares_truths =
            (formula.is(Op::Eq) || formula.is(Op::Ne)) && formula[0].type() == formula.type();
        if (!compares_truths && !formula.is(logic::Family::Connective) && !formula.is(Op::Ite)) {
            tests_.push_back(formula);
            return diagrams_.guard(static_cast<std::uint32_t>(tests_.size() - 1));
        }
        std::vector<Diagram> operands;
        for (const Term operand : formula.children()) {
            operands.push_back(guard(operand));
        }
        return connective(formula.op(), operands);
    }

    Diagram connective(Op op, const std::vector<Diagram>& operands) {
        const Diagram holds = operands[0];
        const Diagram fails = diagrams_.complement(holds);
        const auto select = [&](Diagram when_true, Diagram when_false) {
            return diagrams_.either(diagrams_.then(holds, when_true),
                                    diagrams_.then(fails, when_false));
        };
        switch (op) {
        case Op::Not: return fails;
        case Op::And: return select(operands[1], Diagrams::stuck);
        case Op::Or: return select(Diagrams::ended, operands[1]);
        case Op::Implies: return select(operands[1], Diagrams::ended);
        case Op::Ite: return select(operands[1], operands[2]);
        case Op::Ne: return select(diagrams_.complement(operands[1]), operands[1]);
        default: return select(operands[1], diagrams_.complement(operands[1]));
        }
    }

    Diagrams diagrams_{capacity};
    std::vector<Position> positions_{1}; // the first stands for `Diagrams::end`
    logic::Terms tests_;
    std::unordered_map<Term, Diagram> guards_;
};

/// Hopcroft and Karp's search for a bisimulation, run on the diagrams' nodes.
class Bisimulation {
public:
    explicit Bisimulation(Automaton& automaton)
        : automaton_(automaton), diagrams_(automaton.diagrams()) {}

    std::optional<DistinguishingRun> search(Diagram first, Diagram second) {
        pairs_.push_back({first, second});
        waiting_.push_back(0);
        while (!waiting_.empty()) {
            const std::uint32_t at = waiting_.front();
            waiting_.pop_front();
            const Pair pair = pairs_[at];
            if (!assume_equal(pair.first, pair.second)) {
                continue;
            }
            diagrams_.spend(1);
            const auto test = std::min(diagrams_.test(pair.first), diagrams_.test(pair.second));
            if (test != Diagrams::no_test) {
                follow_test(at, test);
            } else if (diagrams_.may_end(pair.first) != diagrams_.may_end(pair.second)) {
                return run_to(at);
            } else {
                follow_commands(at);
            }
        }
        return std::nullopt;
    }

private:
    enum class Edge : std::uint8_t { TestFails, TestHolds, Command };
    struct Pair {
        Diagram first;
        Diagram second;
        std::uint32_t parent = 0;
        Edge edge = Edge::Command;
        std::size_t label = 0;
    };

    /// False when that is assumed already. Only nodes of one level share a class: were a node
    /// merged with those below it, it could vouch for their being equal.
    bool assume_equal(Diagram a, Diagram b) {
        a = representative(a);
        b = representative(b);
        if (diagrams_.test(a) != diagrams_.test(b)) {
            return uneven_.insert(std::uint64_t{a} << 32U | b).second;
        }
        parents_[a] = b;
        return a != b;
    }

    Diagram representative(Diagram node) {
        while (parents_.size() <= node) {
            parents_.push_back(static_cast<Diagram>(parents_.size()));
        }
        while (parents_[node] != node) {
            parents_[node] = parents_[parents_[node]];
            node = parents_[node];
        }
        return node;
    }

    /// Tests jump the queue, so that the run found has few commands.
    void follow_test(std::uint32_t at, std::uint32_t test) {
        for (const bool value : {false, true}) {
            waiting_.push_front(static_cast<std::uint32_t>(pairs_.size()));
            pairs_.push_back({diagrams_.given(pairs_[at].first, test, value),
                              diagrams_.given(pairs_[at].second, test, value), at,
                              value ? Edge::TestHolds : Edge::TestFails, test});
        }
    }

    void follow_commands(std::uint32_t at) {
        std::map<std::size_t, std::pair<Diagram, Diagram>> states;
        for (const auto& [command, state] : automaton_.successors(pairs_[at].first)) {
            states[command].first = state;
        }
        for (const auto& [command, state] : automaton_.successors(pairs_[at].second)) {
            states[command].second = state;
        }
        diagrams_.spend(states.size());
        for (const auto& [command, both] : states) {
            waiting_.push_back(static_cast<std::uint32_t>(pairs_.size()));
            pairs_.push_back({both.first, both.second, at, Edge::Command, command});
        }
    }

    [[nodiscard]] DistinguishingRun run_to(std::uint32_t last) const {
        std::vector<std::uint32_t> path;
        for (std::uint32_t at = last; at != 0; at = pairs_[at].parent) {
            path.push_back(at);
        }
        DistinguishingRun run;
        run.of_first = diagrams_.may_end(pairs_[last].first);
        run.states.emplace_back();
        for (auto at = path.rbegin(); at != path.rend(); ++at) {
            const Pair& pair = pairs_[*at];
            if (pair.edge == Edge::Command) {
                run.commands.push_back(pair.label);
                run.states.emplace_back();
            } else {
                run.states.back().emplace_back(automaton_.test(pair.label),
                                               pair.edge == Edge::TestHolds);
            }
        }
        return run;
    }

    Automaton& automaton_;
    Diagrams& diagrams_;
    std::vector<Pair> pairs_;
    std::deque<std::uint32_t> waiting_;
    std::vector<Diagram> parents_;
    std::unordered_set<std::uint64_t> uneven_;
};

} // namespace

std::optional<DistinguishingRun> distinguish(const Scheme& first, const Scheme& second) {
    Automaton automaton;
    const Diagram first_start = automaton.add(first);
    const Diagram second_start = automaton.add(second);
    return Bisimulation(automaton).search(first_start, second_start);
}

} // namespace uriel::engine::semantics
