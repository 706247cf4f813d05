#include "engine/semantics/triples/blame.hpp"

#include "engine/program/names.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using logic::Valuation;
using obligations::Outcome;
using obligations::Verdict;
using When = Checkpoint::When;
using LazyState = std::function<Valuation()>;

constexpr double share_of_budget = 0.5;

struct Breach {
    Valuation state;    ///< of the names in scope
    Valuation versions; ///< the initial values, and those at the latest head of each loop
};

/// The run's values of the symbolic terms that the obligation can speak of, in its own names.
std::map<Term, logic::Value> known_values(const Breach& breach, const Checkpoint& checkpoint,
                                          const logic::Substitution& names) {
    std::map<Term, logic::Value> known;
    const auto is_foreign = [&](Term name) {
        return !name.is(logic::Op::Constant) && !names.contains(name);
    };
    const auto add = [&](Term term, const logic::Value& value) {
        if (!find_name(term, is_foreign)) {
            known.emplace(logic::substitute(term, names), value);
        }
    };
    for (const auto& [version, value] : breach.versions) {
        add(version, value);
    }
    for (const auto& [name, value] : breach.state) {
        add(logic::substitute(name, checkpoint.values), value);
    }
    return known;
}

std::string account_of(const FailingRun& run) {
    std::string start;
    for (const auto& [name, value] : run.shown_input) {
        start += fmt::format("{}{} = {}", start.empty() ? " from " : ", ", name, value);
    }
    return fmt::format("in a run{}, at line {}, {}", start, run.fault.line, run.fault.message);
}

} // namespace

/// Replays the run, to find where it first breaks a checkpoint.
class Blame::Search {
public:
    Search(const Blame& blame, const FailingRun& run, const Checkpoint& checkpoint,
           obligations::Prover& prover)
        : blame_(blame), run_(run), checkpoint_(checkpoint),
          judge_(prover, checkpoint.scope.facts()) {
        for (const auto& [name, value] : run.input) {
            if (name.is(logic::Op::Variable)) {
                versions_.emplace(logic::initial_of(name), value);
            }
        }
    }

    std::optional<Breach> finish() {
        if (checkpoint_.when == When::Stuck) {
            return where_it_stays();
        }
        const Run run =
            run_.replay([&](std::size_t statement, Moment moment, const LazyState& now) {
                const bool is_entry = pass(statement, moment, now);
                if (!breach_ && statement == checkpoint_.statement && is_due(moment, is_entry)) {
                    check(now());
                }
            });
        if (checkpoint_.when == When::End && run.ending == Ending::Final) {
            check(run.state);
        }
        return breach_;
    }

private:
    /// Keeps the versions up to date. True at the start of a statement, but for a loop's later
    /// ones.
    bool pass(std::size_t statement, Moment moment, const LazyState& now) {
        const bool is_again = std::exchange(turn_has_ended_, moment == Moment::EndOfTurn);
        const auto head = blame_.heads_.find(statement);
        if (moment == Moment::Start && head != blame_.heads_.end()) {
            const Valuation state = now();
            for (const auto& [variable, version] : head->second) {
                versions_.erase(version);
                if (const auto value = state.find(variable); value != state.end()) {
                    versions_.emplace(version, value->second);
                }
            }
        }
        return moment == Moment::Start && !is_again;
    }

    [[nodiscard]] bool is_due(Moment moment, bool is_entry) const {
        switch (checkpoint_.when) {
        case When::Start: return moment == Moment::Start;
        case When::EndOfTurn: return moment == Moment::EndOfTurn;
        case When::EndOfBlock: return moment == Moment::EndOfBlock;
        case When::Entry: return is_entry;
        default: return false;
        }
    }

    [[nodiscard]] Breach breach_in(Valuation state) const {
        std::erase_if(state, [&](const auto& entry) {
            return checkpoint_.scope.find(entry.first) == nullptr;
        });
        return {std::move(state), versions_};
    }

    void check(Valuation state) {
        Breach here = breach_in(std::move(state));
        Valuation all = here.state;
        all.insert(versions_.begin(), versions_.end());
        if (judge_.holds(checkpoint_.claim, all) == false) {
            breach_ = std::move(here);
        }
    }

    /// A run that comes back to a state stays in the innermost loop that has turned since it was
    /// last there without being entered anew. It stays in a recursive block also by aborting there.
    std::optional<Breach> where_it_stays() {
        std::size_t last = 0;
        std::size_t moments = 0;
        const Ending ending = run_.replay([&](std::size_t statement, Moment, const LazyState&) {
                                      last = statement;
                                      ++moments;
                                  })
                                  .ending;
        const std::size_t own = checkpoint_.statement;
        const bool is_loop = blame_.heads_.contains(own);
        const bool fits = ending == Ending::Diverges || (ending == Ending::Aborted && !is_loop);
        if (!fits || last < own || last > blame_.extents_.at(own)) {
            return std::nullopt;
        }
        Valuation last_state;
        std::size_t time = 0;
        run_.replay([&](std::size_t, Moment, const LazyState& now) {
            if (++time == moments) {
                last_state = now();
            }
        });
        std::size_t was_there = 0;
        std::size_t entered = 0;
        std::size_t turned = 0;
        time = 0;
        run_.replay([&](std::size_t statement, Moment moment, const LazyState& now) {
            ++time;
            const bool is_entry = pass(statement, moment, now);
            if (statement == own && moment == Moment::Start) {
                (is_entry ? entered : turned) = time;
                breach_ = breach_in(now());
            }
            if (statement == last && moment == Moment::Start && time < moments &&
                now() == last_state) {
                was_there = time;
            }
        });
        const bool stays =
            ending == Ending::Aborted || (entered <= was_there && (!is_loop || turned > was_there));
        return stays ? breach_ : std::nullopt;
    }

    const Blame& blame_;
    const FailingRun& run_;
    const Checkpoint& checkpoint_;
    Judge judge_;
    Valuation versions_;
    bool turn_has_ended_ = false;
    std::optional<Breach> breach_;
};

void Blame::add_loop(std::size_t statement, logic::Substitution head) {
    heads_.emplace(statement, std::move(head));
}

void Blame::add_extent(std::size_t statement, std::size_t last) {
    extents_.emplace(statement, last);
}

Verdict Blame::judge(const Checkpoint& checkpoint, Term formula, const Versions& versions,
                     obligations::Prover& prover, Watched watched) {
    std::optional<FailingRun>& run = runs_.at(std::to_underlying(watched));
    std::call_once(searched_.at(std::to_underlying(watched)),
                   [&] { run = find_failing_run(contract_, prover, std::nullopt, watched); });
    if (!run) {
        return {};
    }
    const std::optional<Breach> breach = Search(*this, *run, checkpoint, prover).finish();
    if (!breach) {
        return {};
    }
    // The prover shows whether the run took this path, and finds the values in between.
    const std::map<Term, logic::Value> known =
        known_values(*breach, checkpoint, versions.names_in(formula));
    obligations::Obligation in_this_run = versions.obligation(formula);
    logic::Terms members;
    for (const auto& [term, value] : known) {
        in_this_run.context.push_back(has_value(term, value, members));
    }
    std::ranges::copy(distinct(members), std::back_inserter(in_this_run.context));
    Verdict verdict = prover.attempt(in_this_run, share_of_budget);
    if (verdict.outcome == Outcome::Proved) {
        return {};
    }
    if (verdict.outcome == Outcome::Unproved) {
        return {.notes = {"it seems to be broken " + account_of(*run)}};
    }
    std::erase_if(verdict.counterexample, [&](const obligations::NamedValue& named) {
        return std::ranges::any_of(
            members, [&](Term member) { return logic::to_string(member) == named.name; });
    });
    verdict.by = "interpreter";
    verdict.cached = false;
    verdict.notes.push_back(account_of(*run));
    return verdict;
}

} // namespace uriel::engine::semantics
