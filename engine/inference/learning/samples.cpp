#include "engine/inference/learning/samples.hpp"

#include "engine/modules/linking.hpp"
#include "engine/program/code.hpp"
#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/testing/inputs.hpp"
#include "engine/semantics/watching/coverage.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

using semantics::Contract;
using semantics::Ending;
using semantics::Moment;

constexpr std::uint64_t sampling_seed = 7;
constexpr std::size_t usual_runs = 60;
constexpr std::size_t most_runs = 240;
constexpr std::size_t enough_states = 200;
constexpr std::int64_t longest_sampled_array = 12;
constexpr std::uint64_t short_fuel = 4'000;
/// For the few runs of a loop that counts to a large numeral.
constexpr std::uint64_t long_fuel = 1'500'000;
constexpr std::size_t runs_to_break = 1500;
constexpr std::size_t visits_all_kept = 12;

/// A run that fails a coercion is of no interest, so it may as well abort.
Program with_coercions_tested(const Program& program) {
    if (program.is(Form::Coercion) && !program.post().contains(Op::Initial)) {
        return Program::alternation({program.post()}, {Program::skip()}, program.line());
    }
    if (!program.contains(Form::Coercion) || program.parts().empty()) {
        return program;
    }
    return program.with_parts(
        {std::from_range, program.parts() | std::views::transform(with_coercions_tested)});
}

class Sampler {
public:
    Sampler(const Contract& contract, const Program& code, const Holes& holes, Observations& seen,
            Aim aim)
        : contract_(contract), holes_(holes), seen_(seen), aim_(aim),
          interpreter_(code, contract.scope),
          space_(semantics::input_space(
              contract.scope, contract.specification.pre(),
              semantics::terms_in(Program::sequence({contract.specification, code})))),
          source_(sampling_seed, space_.landmarks) {
        for (const auto& [number, statement] :
             semantics::numbered_statements(code, contract.scope)) {
            const LoopAnnotation& annotation = statement.annotation();
            const Terms occurrences = holes_in(
                Terms{annotation.invariant.value_or(Term()), annotation.variant.value_or(Term())});
            if (!occurrences.empty() && aim != Aim::Break) {
                heads_[number] = {occurrences,
                                  logic::conjuncts(annotation.invariant.value_or(Term()))};
                std::erase_if(heads_[number].written, has_hole);
            }
        }
        const bool counts_far = std::ranges::any_of(
            space_.landmarks, [](const logic::Number& each) { return each.abs() > 200; });
        long_runs_ = counts_far && aim == Aim::Sample ? 2 : 0;
    }

    void run_all(Budget& budget) {
        semantics::InputSpace handy = space_;
        for (const logic::Declaration& each : space_.names) {
            if (each.name.type().is(logic::TypeKind::Array) &&
                !each.domain.length().value_or(Term()).is(Op::Numeral)) {
                handy.conditions.push_back(logic::at_most(logic::length(each.name),
                                                          logic::numeral(longest_sampled_array)));
            }
        }
        run_from(handy, budget);
        if (runs_ == 0) {
            run_from(space_, budget);
        }
        seen_.runs += runs_;
    }

private:
    struct Head {
        Terms occurrences;
        Terms written;          // the invariant's other conjuncts
        std::size_t visits = 0; // in this run
        std::optional<Valuation> before;
        Samples kept; // in this run
        std::size_t total = 0;
    };

    void run_from(const semantics::InputSpace& space, Budget& budget) {
        constexpr std::size_t few = 24;
        constexpr std::size_t most_unfinished = 40;
        semantics::Inputs inputs(space, budget.prover(), sampling_seed);
        std::vector<Valuation> used;
        bool has_more = true;
        const auto lacks_states = [&] {
            return std::ranges::any_of(
                heads_, [](const auto& entry) { return entry.second.total < enough_states; });
        };
        while (runs_ < (aim_ == Aim::Break ? runs_to_break
                        : lacks_states()   ? most_runs
                                           : usual_runs) &&
               unfinished_ < most_unfinished && !seen_.failure && seen_.hopeless.empty() &&
               !budget.is_spent()) {
            const std::optional<Valuation> input = !has_more           ? std::nullopt
                                                   : used.size() < few ? inputs.next()
                                                                       : inputs.next_by_chance();
            has_more = input.has_value() && used.size() < most_runs * 2;
            if (input) {
                used.push_back(*input);
            } else if (used.empty() || !has_chosen_) {
                return;
            }
            run(input ? *input : used[runs_ % used.size()]);
            ++runs_;
        }
    }

    /// Each run leans its own way, or a loop on a coin would seldom turn five times.
    semantics::RunOptions leaning() {
        semantics::Dice& dice = source_.dice();
        const auto percent = dice.among<std::size_t>({20, 50, 80, 90, 97});
        const std::size_t favourite = dice.below(6);
        semantics::RunOptions options{short_fuel};
        options.choose = [this, percent, favourite](std::size_t alternatives) {
            has_chosen_ = true;
            return latest_.choices.emplace_back((source_.dice().below(100) < percent
                                                     ? favourite
                                                     : source_.dice().below(alternatives)) %
                                                alternatives);
        };
        source_.rescale();
        // A bug may need a loop to stop just when a count reaches one of the code's numerals.
        std::optional<std::int64_t> stop;
        if (aim_ == Aim::Break && !space_.landmarks.empty() && dice.one_in(2)) {
            stop = dice.among(space_.landmarks).abs().to_int64().value_or(0) % 1000 *
                       dice.between(1, 3) +
                   dice.between(-2, 3);
        }
        options.starting_values = [this, percent, stop](const logic::Domain& domain) {
            const std::optional<Value> drawn =
                start_of(domain, stop ? std::ssize(latest_.starts) < *stop
                                      : source_.dice().below(100) < percent);
            const std::vector<Value> values =
                drawn ? std::vector{*drawn} : semantics::a_few_values(domain);
            has_chosen_ = true;
            return values.empty() ? values : std::vector{latest_.starts.emplace_back(values[0])};
        };
        options.watch = [this](std::size_t statement, Moment moment,
                               const semantics::LazyState& state) {
            if (const auto head = heads_.find(statement); head != heads_.end()) {
                visit_head(head->second, moment, state);
            }
        };
        return options;
    }

    /// An integer often stands for a coin, which is 0 or not.
    std::optional<Value> start_of(const logic::Domain& domain, bool is_on) {
        if (domain.type() == logic::Type::boolean()) {
            return Value::of_bool(is_on);
        }
        if (domain == logic::Domain(logic::Type::integer()) &&
            (!is_on || source_.dice().one_in(2))) {
            return Value::of_number(
                is_on ? source_.dice().between(1, 9) * (source_.dice().one_in(2) ? 1 : -1) : 0);
        }
        return source_.draw(domain, {});
    }

    /// Later visits are kept ever more rarely.
    void visit_head(Head& head, Moment moment, const semantics::LazyState& state) {
        if (moment == Moment::EndOfTurn && head.before) {
            head.kept.turns.emplace_back(std::move(*head.before), state());
        }
        head.before.reset();
        if (moment == Moment::Start && source_.dice().below(++head.visits) < visits_all_kept) {
            head.before = head.kept.states.emplace_back(state());
        }
    }

    void run(const Valuation& input) {
        semantics::RunOptions options = leaning();
        latest_ = {input, {}, {}, options.fuel};
        semantics::Run ended = interpreter_.run(input, options);
        if (ended.ending == Ending::GivenUp && long_runs_ > 0) {
            --long_runs_;
            options.fuel = long_fuel;
            latest_ = {input, {}, {}, options.fuel};
            ended = interpreter_.run(input, options);
        }
        unfinished_ += ended.ending == Ending::GivenUp ? 1 : 0;
        if (aim_ == Aim::Screen && unfinished_ > 2 && 4 * unfinished_ > runs_) {
            seen_.hopeless = "the code does not seem to end";
        }
        Valuation initials;
        for (const auto& [name, value] : input) {
            if (name.is(Op::Variable)) {
                initials.emplace(logic::initial_of(name), value);
            }
        }
        for (Head& head : heads_ | std::views::values) {
            keep(head, initials, options.fuel == long_fuel);
        }
        ended.state.insert_range(initials);

        const bool breaks = ended.ending == Ending::Aborted
                                ? !contract_.code.contains(Form::Coercion)
                                : ended.ending == Ending::Final &&
                                      semantics::value_of(contract_.specification.post(),
                                                          ended.state) == Value::of_bool(false);
        if (breaks || (ended.ending == Ending::Diverges && !contract_.is_partial)) {
            seen_.failure = latest_;
        }
    }

    /// In the hole's own names, which the interpreter may have primed.
    [[nodiscard]] Valuation named(Valuation state, Term occurrence,
                                  const Valuation& initials) const {
        state.insert_range(initials);
        const Term own = holes_.sites[number_of(occurrence)].term;
        const Valuation original = own == occurrence ? Valuation() : state;
        for (std::size_t i = 0; own != occurrence && i < own.children().size(); ++i) {
            state.erase(own[i]);
            if (const std::optional<Value> value = semantics::value_of(occurrence[i], original)) {
                state.emplace(own[i], *value);
            }
        }
        return state;
    }

    void test_written(const Head& head, Valuation state, const Valuation& initials) {
        state.insert_range(initials);
        for (const Term conjunct : head.written) {
            if (semantics::value_of(conjunct, state) == Value::of_bool(false)) {
                seen_.hopeless = "`" + logic::to_string(conjunct) +
                                 "` is false in a run, so no further conjunct can help";
            }
        }
    }

    void keep(Head& head, const Valuation& initials, bool keeps_all) {
        const Samples kept = std::exchange(head.kept, {});
        const auto is_kept = [&](std::size_t position, std::size_t count) {
            constexpr std::size_t usual = 7;
            return keeps_all || position == 0 || position + 1 == count ||
                   source_.dice().below(count) < usual;
        };
        for (std::size_t i = 0; i < kept.states.size(); ++i) {
            if (!is_kept(i, kept.states.size()) ||
                (head.total >= 3 * enough_states && !keeps_all)) {
                continue;
            }
            ++head.total;
            test_written(head, kept.states[i], initials);
            for (const Term occurrence : head.occurrences) {
                Samples& samples = seen_.samples[number_of(occurrence)];
                samples.states.push_back(named(kept.states[i], occurrence, initials));
                if (i < kept.turns.size()) {
                    samples.turns.emplace_back(named(kept.turns[i].first, occurrence, initials),
                                               named(kept.turns[i].second, occurrence, initials));
                }
            }
        }
        head.visits = 0;
        head.before.reset();
    }

    const Contract& contract_;
    const Holes& holes_;
    Observations& seen_;
    Aim aim_;
    semantics::Interpreter interpreter_;
    semantics::InputSpace space_;
    semantics::ValueSource source_;
    std::map<std::size_t, Head> heads_; // by statement
    semantics::Witness latest_;
    std::size_t runs_ = 0;
    std::size_t unfinished_ = 0;
    int long_runs_ = 0;
    bool has_chosen_ = false;
};

} // namespace

void observe(const Contract& contract, const Holes& holes, Budget& budget, Observations& seen,
             Aim aim) {
    const std::vector<std::string> called = free_procedures(contract.code);
    // A procedure that is still being derived has no code yet.
    const auto is_finished = [&](const std::string& name) {
        const Meaning* callee = contract.scope.callee(name);
        return callee != nullptr && callee->procedure->origin && callee->procedure->origin->item;
    };
    if (!std::ranges::all_of(called, is_finished)) {
        return;
    }
    try {
        const Contract whole = called.empty() ? contract : linked(contract, "", budget.prover());
        const Program code = collected(with_coercions_tested(whole.code));
        if (!why_not_code(code) && whole.specification.is(Form::Specification)) {
            Sampler(whole, code, holes, seen, aim).run_all(budget);
        }
    } catch (const CannotRun&) {
        return;
    } catch (const logic::LimitExceeded&) {
        return;
    }
}

} // namespace uriel::engine::inference
