#include "engine/lucid/proof/queries.hpp"

#include "engine/lucid/encoding/unrolling.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;

constexpr int rounds_of_relating = 2;
constexpr int outer_times_searched = 3;

bool has_state(const Stream& stream) {
    return stream.form == Form::Variable || stream.form == Form::Input ||
           stream.form == Form::Fby || stream.form == Form::Hitherto;
}

/// An assertion that may be used, and what makes it worth using.
struct Premise {
    std::size_t assertion = 0;
    Id statement = 0;
    std::vector<Id> subjects; ///< the streams with a state that it speaks of, in its own loop
    std::vector<Id> varying;  ///< those of them whose present value matters
    std::vector<Id> exits;    ///< those of them that it mentions and a nested loop computes
    std::vector<Id> waits;    ///< the `hitherto` of each `asa` in it
    std::set<Instant> stated;

    Premise(const Program& program, std::size_t position)
        : assertion(position), statement(program.assertions[position].statement) {
        const auto in_loop = [](const Stream& stream) {
            return stream.form != Form::Latest && stream.form != Form::Exit;
        };
        for (const Id id : program.cone({statement}, in_loop)) {
            if (has_state(program[id])) {
                subjects.push_back(id);
            } else if (program[id].form == Form::Asa) {
                waits.push_back(program[id].companion);
            }
        }
        varying = program.cone({statement}, [&](const Stream& stream) {
            return in_loop(stream) && !stream.traits.quiescent;
        });
        std::erase_if(varying, [&](Id id) {
            return !has_state(program[id]) || program[id].traits.quiescent;
        });
        exits = program.cone({statement}, [&](const Stream& stream) {
            return in_loop(stream) && stream.form != Form::Variable;
        });
        std::erase_if(exits, [&](Id id) {
            return program[id].form != Form::Variable ||
                   program[program[id].operands[0]].form != Form::Exit;
        });
    }
};

struct Hypothesis {
    Term formula;
    std::optional<std::size_t> assertion;
    bool always_kept = false;
};

/// Keeps the hypotheses that a chain of shared names ties to the goal.
std::vector<Hypothesis> relevant(std::vector<Hypothesis> hypotheses, Term goal) {
    Terms reached = logic::free_names(goal);
    std::vector<Terms> names;
    std::unordered_map<Term, std::vector<std::size_t>> users;
    std::vector<bool> kept(hypotheses.size());
    const auto keep = [&](std::size_t position) {
        if (!kept[position]) {
            kept[position] = true;
            reached.insert(reached.end(), names[position].begin(), names[position].end());
        }
    };
    for (std::size_t i = 0; i < hypotheses.size(); ++i) {
        const Term formula = hypotheses[i].formula;
        names.push_back(logic::free_names(formula));
        for (const Term name : names[i]) {
            users[name].push_back(i);
        }
        if (hypotheses[i].always_kept || names[i].empty() || formula.contains(Op::Constant) ||
            formula.contains(Op::Symbol)) {
            keep(i);
        }
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {
        for (const std::size_t user : std::exchange(users[reached[next]], {})) {
            keep(user);
        }
    }
    std::vector<Hypothesis> found;
    for (std::size_t i = 0; i < hypotheses.size(); ++i) {
        if (kept[i]) {
            found.push_back(hypotheses[i]);
        }
    }
    return found;
}

/// Balanced, so that a long list makes no deep term.
Term all_together(std::span<const Term> formulas) {
    if (formulas.size() <= 64) {
        return logic::conjunction(formulas);
    }
    const std::size_t half = formulas.size() / 2;
    return logic::both(all_together(formulas.first(half)), all_together(formulas.subspan(half)));
}

/// Builds one query: first its goal, and then what is known at the instants that the goal met.
class Composer {
public:
    Composer(const Program& program, const std::vector<Id>& goals,
             const std::vector<std::size_t>& premises, Effort effort, int length,
             bool is_bounded = false)
        : program_(program), goals_(goals), effort_(effort),
          premises_(premises_of(program, premises)),
          unrolling_(program, options(length, is_bounded)) {}

    Unrolling& unrolling() { return unrolling_; }
    [[nodiscard]] int depth() const { return program_[goals_[0]].depth; }

    /// A run of the goals' loop, at arbitrary times of the loops around it.
    std::size_t any_run() {
        std::size_t run = 0;
        for (int outer = 0; outer < depth(); ++outer) {
            run = unrolling_.inside(unrolling_.arbitrary(run, std::min(effort_.lookback, 2)));
        }
        return run;
    }

    Term goals_from(Instant first, int count) {
        Term all;
        for (int later = 0; later < count; ++later) {
            for (const Id goal : goals_) {
                all = all_of(all, unrolling_.at(goal, first + later).yes);
            }
        }
        return all;
    }

    Query finish(Term given, Term goal) {
        if (goal.is(Op::True)) {
            return {};
        }
        unrolling_.seal();
        state_premises();
        for (int round = 0; effort_.broad && round < rounds_of_relating; ++round) {
            for (std::size_t run = 0, count = unrolling_.runs().size(); run < count; ++run) {
                unrolling_.relate(run);
            }
            state_premises();
        }
        for (const Term constraint : unrolling_.constraints()) {
            hypotheses_.push_back({constraint});
        }
        Query query;
        Terms antecedents;
        for (const Hypothesis& kept : relevant(std::move(hypotheses_), logic::both(given, goal))) {
            antecedents.push_back(kept.formula);
            if (kept.assertion) {
                query.premises.insert(*kept.assertion);
            }
        }
        query.formula = logic::implies(logic::both(all_together(antecedents), given), goal);
        return query;
    }

private:
    static std::vector<Premise> premises_of(const Program& program,
                                            const std::vector<std::size_t>& positions) {
        std::vector<Premise> premises;
        for (const std::size_t position : positions) {
            premises.emplace_back(program, position);
        }
        return premises;
    }

    [[nodiscard]] bool has_left_its_loop(const Premise& premise) const {
        const std::vector<Condition>& owes = program_.assertions[premise.assertion].owes;
        return !owes.empty() && program_[owes[0].formula].depth > program_[premise.statement].depth;
    }

    [[nodiscard]] UnrollingOptions options(int length, bool is_bounded) const {
        UnrollingOptions chosen{.lookback = effort_.lookback,
                                .lookback_to = depth(),
                                .lookahead = length + effort_.lookback + 2};
        for (const Premise& premise : premises_) {
            if (!effort_.opens_loops && has_left_its_loop(premise)) {
                chosen.summarised.insert(premise.exits.begin(), premise.exits.end());
            }
        }
        if (is_bounded) {
            chosen.every_loop_ends_by = length;
        }
        return chosen;
    }

    void state_premises() {
        for (bool added = true; added;) {
            added = false;
            for (std::size_t run = 0; run < unrolling_.runs().size(); ++run) {
                const std::vector<Instant> instants = unrolling_.instants(run);
                for (Premise& premise : premises_) {
                    for (const Instant instant : instants) {
                        added = state(premise, unrolling_.runs()[run], instant) || added;
                    }
                }
            }
        }
    }

    bool state(Premise& premise, const Run& run, Instant instant) {
        if (program_[premise.statement].depth != run.depth || premise.stated.contains(instant) ||
            unrolling_.is_full() || !is_worth_stating(premise, run, instant)) {
            return false;
        }
        premise.stated.insert(instant);
        const Term formula = unrolling_.at(premise.statement, instant).yes;
        if (!formula.is(Op::True)) {
            hypotheses_.push_back({formula, premise.assertion, is_assumption(premise)});
        }
        return true;
    }

    [[nodiscard]] bool is_assumption(const Premise& premise) const {
        return program_.assertions[premise.assertion].kind == AssertionKind::Assume;
    }

    [[nodiscard]] bool is_worth_stating(const Premise& premise, const Run& run,
                                        Instant instant) const {
        const bool is_quiescent = program_[premise.statement].traits.quiescent;
        const bool concerns_the_run =
            run.depth == 0 || premise.subjects.empty() ||
            std::ranges::any_of(premise.subjects, [&](Id id) { return run.met.contains(id); });
        if (!concerns_the_run || (is_quiescent && instant != run.start)) {
            return false;
        }
        const auto is_met = [&](Id id) { return unrolling_.has_met(id, instant); };
        if (has_left_its_loop(premise) && !premise.exits.empty() && !effort_.opens_loops) {
            return std::ranges::any_of(premise.exits, is_met);
        }
        if (effort_.broad || is_assumption(premise)) {
            return effort_.broad || is_quiescent || std::ranges::any_of(premise.varying, is_met);
        }
        if (is_quiescent) {
            return premise.waits.empty() || std::ranges::any_of(premise.waits, [&](Id id) {
                       return run.stops.contains(id);
                   });
        }
        return std::ranges::any_of(premise.varying, is_met);
    }

    const Program& program_;
    const std::vector<Id>& goals_;
    Effort effort_;
    std::vector<Premise> premises_;
    Unrolling unrolling_;
    std::vector<Hypothesis> hypotheses_;
};

} // namespace

Queries::Queries(const Program& program, std::vector<Id> goals, std::vector<std::size_t> premises,
                 Effort effort)
    : program_(program), goals_(std::move(goals)), premises_(std::move(premises)), effort_(effort) {
}

Query Queries::directly() const {
    Composer composer(program_, goals_, premises_, effort_, 1);
    const std::size_t run = composer.any_run();
    const Instant now = program_[goals_[0]].traits.quiescent && goals_.size() == 1
                            ? composer.unrolling().runs()[run].start
                            : composer.unrolling().arbitrary(run, effort_.lookback);
    return composer.finish({}, composer.goals_from(now, 1));
}

Query Queries::base(int from, int to) const {
    Composer composer(program_, goals_, premises_, effort_, to);
    const std::size_t run = composer.any_run();
    const Instant start = composer.unrolling().runs()[run].start;
    const Term given = composer.goals_from(start, from);
    return composer.finish(given, composer.goals_from(start + from, to - from));
}

Query Queries::step(int depth) const {
    Composer composer(program_, goals_, premises_, effort_, depth);
    const Instant now = composer.unrolling().arbitrary(composer.any_run(), 0);
    const Term given = composer.goals_from(now, depth);
    return composer.finish(given, composer.goals_from(now + depth, 1));
}

Query Queries::bounded(int length) const {
    Composer composer(program_, goals_, premises_, effort_, length, true);
    Unrolling& unrolling = composer.unrolling();
    std::vector<std::size_t> runs{0};
    for (int outer = 0; outer < composer.depth(); ++outer) {
        const int times = runs.size() < 9 ? outer_times_searched : 1;
        for (const std::size_t run : std::exchange(runs, {})) {
            for (int time = 0; time < times; ++time) {
                runs.push_back(unrolling.inside(unrolling.runs()[run].start + time));
            }
        }
    }
    Term goal;
    for (const std::size_t run : runs) {
        goal = all_of(goal, composer.goals_from(unrolling.runs()[run].start, length + 1));
    }
    // As one negated formula, so that the prover does not try its parts in turn.
    return composer.finish(opposite(goal), logic::boolean(false));
}

} // namespace uriel::engine::lucid
