#include "obligations/strategy/matching/advice.hpp"

#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"
#include "obligations/counterexamples/samples.hpp"
#include "obligations/strategy/matching/matched_instances.hpp"
#include "obligations/verdicts/explanation.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t fewest_tests = 8;
constexpr std::uint64_t fuel_for_tests = 150'000;
/// Nobody would read a longer formula in a note.
constexpr std::uint32_t largest_shown = 400;

struct Conjecture {
    Terms hypotheses;
    Term goal;

    [[nodiscard]] Term formula() const { return implies(conjunction(hypotheses), goal); }
    [[nodiscard]] Conjecture with(Term from, Term to) const {
        Conjecture changed{{}, substitute(goal, from, to)};
        for (const Term hypothesis : hypotheses) {
            const Term next = substitute(hypothesis, from, to);
            if ((!next.is(Op::Eq) || next[0] != next[1]) &&
                !std::ranges::contains(changed.hypotheses, next)) {
                changed.hypotheses.push_back(next);
            }
        }
        return changed;
    }
};

/// The constants that the bodies of its functions speak of, which a lemma cannot vary.
Terms fixed_names(Term formula) {
    Terms parts;
    for (const Function* function : functions_reached(std::span(&formula, 1))) {
        parts.append_range(Terms{function->body, function->accepts(function->parameter_names())});
    }
    Terms names = free_names(parts);
    std::erase_if(names, [](Term name) { return !name.is(Op::Constant); });
    return names;
}

/// With each name that an equation defines replaced.
Conjecture without_definitions(Conjecture claim) {
    const Terms fixed = fixed_names(claim.formula());
    for (const Term equation : claim.hypotheses) {
        for (std::size_t side = 0; equation.is(Op::Eq) && side < 2; ++side) {
            const Term name = equation[side];
            const Term value = equation[1 - side];
            const bool is_better_kept = value.is(Op::Initial) || value.is(Op::Length);
            if (name.is_name() && !is_better_kept && name.type() == value.type() &&
                !occurs(name, value) && !std::ranges::contains(fixed, name)) {
                return without_definitions(claim.with(name, value));
            }
        }
    }
    return claim;
}

/// With a variable for each element, call or fold whose nature makes no difference.
Conjecture without_detail(Conjecture claim, Session& session) {
    constexpr int most_tests = 6;
    int tests = 0;
    int replaced = 0;
    logic::visit(Term(claim.goal), [&](Term part) {
        const bool is_detail = part.loose() == 0 && part.type().is_numeric() &&
                               (part.is_fold() || part.is(Op::Select) || part.is(Op::Apply));
        if (!is_detail || ++tests > most_tests || session.is_over()) {
            return !is_detail;
        }
        const Conjecture general =
            claim.with(part, fresh_variable(fmt::format("v{}", replaced + 1), part.type()));
        if (Search({general.hypotheses, general.goal}).run(fuel_for_tests)) {
            return true;
        }
        claim = general;
        ++replaced;
        return false;
    });
    return claim;
}

/// As the statement of a lemma. An initial value, `x0`, is there a variable like any other.
Term closure_of(const Conjecture& claim) {
    const Terms fixed = fixed_names(claim.formula());
    Terms names = free_names(claim.formula());
    std::erase_if(names, [&](Term name) { return std::ranges::contains(fixed, name); });
    Terms variables;
    for (const Term name : names) {
        variables.push_back(
            fresh_variable(name.name() + (name.is(Op::Initial) ? "_before" : ""), name.type()));
    }
    return bind(Op::Forall, variables, substitute(conjunction(claim.hypotheses), names, variables),
                substitute(claim.goal, names, variables));
}

bool gives_a_length(Term hypothesis) {
    return hypothesis.is(Op::Eq) && hypothesis[0].is(Op::Length) && hypothesis[1].is(Op::Max);
}

/// More than a declaration says, or a comparison of two names.
bool is_telling(Term hypothesis) {
    return hypothesis.size() > 3 && !gives_a_length(hypothesis);
}

std::string as_text(Conjecture claim) {
    constexpr std::uint32_t largest_in_full = 120;
    std::erase_if(claim.hypotheses, gives_a_length);
    return conjunction(claim.hypotheses).size() <= largest_in_full
               ? to_string_with_distinct_names(claim.formula())
               : fmt::format("{}, from {} hypotheses", to_string(claim.goal),
                             claim.hypotheses.size());
}

std::vector<Valuation> samples_for(const Conjecture& claim) {
    return samples_of(claim.hypotheses, names_reached(Terms{claim.goal}), 2 * fewest_tests,
                      fuel_for_tests);
}

/// Tests give all unspecified values one number, so they pass a claim that two such are equal.
std::optional<std::string> unspecified_part(Term goal, const std::vector<Valuation>& samples) {
    for (const Valuation& sample : samples) {
        Evaluator evaluator(sample, {.fuel = fuel_for_tests});
        if (evaluator.holds(goal) || evaluator.stuck() != Stuck::Unspecified ||
            evaluator.stuck_at().loose() > 0) {
            continue;
        }
        const Term part = evaluator.stuck_at();
        std::vector<std::string> values;
        for (const Term name : free_names(part)) {
            if (sample.contains(name)) {
                values.push_back(to_string(name) + " = " + sample.at(name).to_string());
            }
        }
        return fmt::format("it rests on `{}`, which has no specified value{}{}", to_string(part),
                           values.empty() ? "" : " where ", fmt::join(values, ", "));
    }
    return std::nullopt;
}

std::vector<std::string> instances_tried(const Request& request, Session& session) {
    std::vector<std::size_t> positions(request.statement_names.size());
    std::ranges::iota(positions, std::size_t(0));
    Rounds goal(session, {}, request.sequent);
    std::vector<std::string> tried;
    for (const LemmaUse& use : lemma_uses(goal, positions)) {
        for (const Terms& values : use.instances) {
            std::vector<std::string> arguments;
            std::ranges::transform(values, std::back_inserter(arguments),
                                   [](Term value) { return to_string(value); });
            tried.push_back(fmt::format("`{}({})`", request.statement_names[use.statement],
                                        fmt::join(arguments, ", ")));
        }
    }
    return tried;
}

} // namespace

Finding advice_on(const Request& request, Session& session) {
    const auto must_stop = [&] { return session.is_over(); };
    const auto pruned = [&](const Conjecture& claim) {
        return needed_hypotheses(claim.hypotheses, claim.goal, must_stop)
            .transform([&](Terms needed) { return Conjecture{std::move(needed), claim.goal}; });
    };
    Conjecture given{{}, request.sequent.goal};
    for (const Term hypothesis : request.sequent.hypotheses()) {
        given.hypotheses.append_range(conjuncts(hypothesis));
    }
    std::ranges::stable_sort(given.hypotheses, {}, &Term::size);
    const std::vector<Valuation> samples = samples_for(given);
    const auto tests =
        static_cast<std::size_t>(std::ranges::count_if(samples, [&](const Valuation& sample) {
            return Evaluator(sample, {.fuel = fuel_for_tests}).holds(given.goal) == true;
        }));
    const std::optional<std::string> gap = unspecified_part(given.goal, samples);
    const std::optional<Conjecture> open = tests > 0 && !gap ? pruned(given) : std::nullopt;

    Finding advice;
    advice.notes.push_back("the open goal: " + as_text(open.value_or(given)));
    if (const std::vector<std::string> tried = instances_tried(request, session); !tried.empty()) {
        advice.notes.push_back(
            fmt::format("the instances that match it, and were tried: {}", fmt::join(tried, ", ")));
    }
    if (gap) {
        advice.notes.push_back(*gap);
    } else if (!open && !session.is_over()) {
        advice.notes.emplace_back(samples.empty()
                                      ? "no values were found that meet its hypotheses, so "
                                        "it is untested, and may well be false"
                                      : "it could not be tested, so it may well be false");
    }
    if (!open || tests < fewest_tests) {
        return advice;
    }
    const std::optional<Conjecture> general =
        pruned(without_detail(without_definitions(*open), session));
    // The claim itself, less a bound or two, is no help to its own proof.
    const bool is_new = general && (general->goal != given.goal ||
                                    std::ranges::count_if(general->hypotheses, is_telling) <
                                        std::ranges::count_if(given.hypotheses, is_telling));
    if (is_new && !unspecified_part(general->goal, samples_for(*general)) &&
        general->formula().size() <= largest_shown && !session.is_over()) {
        advice.notes.push_back(std::string(candidate_lemma) +
                               to_string_with_distinct_names(closure_of(*general)));
    }
    return advice;
}

} // namespace uriel::obligations
