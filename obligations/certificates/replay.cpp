#include "obligations/certificates/replay.hpp"

#include "obligations/kernel/branch.hpp"
#include "obligations/kernel/ground_branch.hpp"
#include "obligations/kernel/rules.hpp"
#include "obligations/kernel/set_branch.hpp"
#include "obligations/kernel/set_rules.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace kernel;

namespace {

template <typename Item> const Item& at(const std::vector<Item>& items, std::int64_t position) {
    require(position >= 0 && position < std::ssize(items),
            "a step lacks an argument, or names what there is not");
    return items[static_cast<std::size_t>(position)];
}

template <typename Item>
const Item& given(const std::optional<Item>& result, const char* otherwise) {
    require(result.has_value(), otherwise);
    return *result;
}

Term last_term(const Step& step) {
    return at(step.terms, std::ssize(step.terms) - 1);
}

Terms but_last(const Step& step) {
    return {step.terms.begin(), step.terms.end() - (step.terms.empty() ? 0 : 1)};
}

const Schema& schema_of(const Step& step) {
    const Schema* row = schema_named(step.label);
    require(row != nullptr, "there is no schema of that name");
    return *row;
}

Inference inference_of(const Sequent& sequent, const Step& step) {
    switch (step.rule) {
    case Rule::Weaken: {
        const Terms all = sequent.hypotheses();
        Terms kept;
        for (const std::int64_t position : step.numbers) {
            kept.push_back(at(all, position));
        }
        return Rules::weaken(sequent, kept);
    }
    case Rule::Cut: return Rules::cut(sequent, last_term(step));
    case Rule::Cases: return Rules::cases(sequent, step.terms);
    case Rule::Ways: return Rules::ways(sequent, step.terms);
    case Rule::Condition: return Rules::on_condition(sequent, last_term(step));
    case Rule::Split: return Rules::split(sequent, at(step.numbers, 0) != 0);
    case Rule::Instantiate: return Rules::instantiate(sequent, last_term(step), but_last(step));
    case Rule::Choose: return Rules::choose(sequent, last_term(step), step.label);
    case Rule::Generalise: return Rules::generalise(sequent, step.terms, step.label);
    case Rule::Induction:
        require(last_term(step).is(Op::Forall) && last_term(step).body().is(Op::Eq),
                "an induction has no measure");
        return Rules::induction(sequent, last_term(step).body()[1]);
    case Rule::Schema:
        return Rules::schema(sequent, schema_of(step), at(step.terms, 0),
                             step.terms.size() > 1 ? std::optional(last_term(step)) : std::nullopt);
    case Rule::Statement:
        return Rules::statement(sequent, static_cast<std::size_t>(at(step.numbers, 0)));
    case Rule::Normalise: return Branch(sequent).normalised();
    case Rule::Sorts: return given(SetRules::sorts(sequent), "no carrier set can be given a type");
    case Rule::Premises:
        return SetRules::premises(sequent, at(step.numbers, 0) != 0 ? SetRules::Functions::Named
                                                                    : SetRules::Functions::Replaced)
            .inference;
    case Rule::Failures: return SetRules::failures(sequent);
    case Rule::Oracle: throw Refused("a certificate cannot vouch for an oracle");
    default: throw Refused("a move stands where a rule should");
    }
}

void make_move(Branch& branch, const Terms& givens, const Step& move) {
    switch (move.rule) {
    case Rule::Given: branch.add_given(at(givens, at(move.numbers, 0))); break;
    case Rule::Statement:
        branch.add_statement(static_cast<std::size_t>(at(move.numbers, 0)));
        break;
    case Rule::Instance: branch.add_instance(last_term(move), but_last(move)); break;
    case Rule::Witness: branch.add_witness(last_term(move)); break;
    case Rule::Fact: branch.add_schema(schema_of(move), at(move.terms, 0), last_term(move)); break;
    case Rule::Learn: branch.learn(last_term(move)); break;
    case Rule::Keep: branch.keep(last_term(move)); break;
    case Rule::Look: branch.normalise(last_term(move)); break;
    default: throw Refused("a move is not one of its leaf's");
    }
}

void make_move(SetBranch& branch, const Step& move) {
    static const std::vector details{sets::Detail::Basic, sets::Detail::Usual,
                                     sets::Detail::Thorough};
    switch (move.rule) {
    case Rule::Deny: branch.deny_goal(); break;
    case Rule::Assert:
        branch.assert_hypothesis(at(branch.hypotheses(), at(move.numbers, 0)));
        break;
    case Rule::Specialise:
        branch.specialise(at(branch.hypotheses(), at(move.numbers, 0)), last_term(move));
        break;
    case Rule::Lemma: {
        const sets::Lemmas::Row* row = sets::Lemmas::row_named(move.label);
        require(row != nullptr, "there is no lemma of that name");
        branch.add_lemmas(*row, move.terms, at(details, at(move.numbers, 0)));
        break;
    }
    case Rule::Consider: branch.consider(last_term(move)); break;
    case Rule::Unmatched:
        branch.instantiate_unmatched(static_cast<std::size_t>(at(move.numbers, 0)), move.terms);
        break;
    default: throw Refused("a move is not one of its leaf's");
    }
}

void make_move(GroundBranch& branch, const Step& move) {
    switch (move.rule) {
    case Rule::Statement:
        branch.add_statement(static_cast<std::size_t>(at(move.numbers, 0)));
        break;
    case Rule::Instance: branch.add_instance(last_term(move), but_last(move)); break;
    case Rule::Unfold: branch.add_unfolding(last_term(move)); break;
    case Rule::Size: branch.add_size(last_term(move)); break;
    case Rule::Product:
        branch.add_product(at(move.terms, 0), at(move.terms, 1), at(move.terms, 2));
        break;
    default: throw Refused("a move is not one of its leaf's");
    }
}

} // namespace

Theorem Replay::prove(const Sequent& sequent, const Trace& trace) {
    require(!session_->is_over(), "the time ran out");
    const Step& step = trace.step;
    switch (step.rule) {
    case Rule::Assume: return given(Rules::assume(sequent), "a goal is not among its hypotheses");
    case Rule::Absurd: return given(Branch(sequent).absurd(), "a normal form is not contradictory");
    case Rule::Evaluate: {
        constexpr double steps_in_a_second = 5e6;
        const double steps = std::min(static_cast<double>(at(step.numbers, 0)),
                                      session_->seconds() * steps_in_a_second);
        return given(SetRules::evaluate(sequent, step.terms, static_cast<std::int64_t>(steps)),
                     "a goal does not evaluate to true");
    }
    case Rule::Solve: return solve(sequent, trace);
    case Rule::SolveSets: return solve_sets(sequent, trace);
    case Rule::Ground: return solve_ground(sequent, trace);
    default: break;
    }
    const Inference inference = inference_of(sequent, step);
    require(inference.premises().size() == trace.premises.size(),
            "a step has the wrong number of premises");
    std::vector<Theorem> proofs;
    for (const Sequent& premise : inference.premises()) {
        proofs.push_back(prove(premise, *trace.premises[proofs.size()]));
    }
    return inference.conclude(proofs);
}

Theorem Replay::solve(const Sequent& sequent, const Trace& trace) {
    Branch branch(sequent);
    Terms givens = branch.form().negated_goal();
    givens.insert(givens.end(), branch.form().hypotheses().begin(),
                  branch.form().hypotheses().end());
    for (const Step& move : trace.moves) {
        require(!session_->is_over(), "the time ran out");
        make_move(branch, givens, move);
    }
    const std::vector<std::int64_t>& numbers = trace.step.numbers;
    const Branch::Leaf leaf =
        branch.leaf(at(numbers, 0) == 0 ? Arithmetic::Linear : Arithmetic::Native, trace.step.terms,
                    at(numbers, 1) != 0);
    return ask(at(numbers, 2), at(numbers, 3),
               [&](std::span<const smt::Attempt> attempts, smt::Answer& answer) {
                   return branch.close(leaf, *session_, attempts, answer);
               });
}

Theorem Replay::solve_sets(const Sequent& sequent, const Trace& trace) {
    SetBranch branch(sequent, trace.step.terms);
    for (const Step& move : trace.moves) {
        require(!session_->is_over(), "the time ran out");
        make_move(branch, move);
    }
    if (const std::optional<Theorem> theorem = branch.absurd()) {
        return *theorem;
    }
    return ask(at(trace.step.numbers, 0), at(trace.step.numbers, 1),
               [&](std::span<const smt::Attempt> attempts, smt::Answer& answer) {
                   return branch.close(*session_, attempts, std::nullopt, {}, answer);
               });
}

Theorem Replay::solve_ground(const Sequent& sequent, const Trace& trace) {
    GroundBranch branch(sequent);
    for (const Step& move : trace.moves) {
        require(!session_->is_over(), "the time ran out");
        make_move(branch, move);
    }
    const std::vector<std::int64_t>& numbers = trace.step.numbers;
    return ask(at(numbers, 1), at(numbers, 2),
               [&](std::span<const smt::Attempt> attempts, smt::Answer& answer) {
                   return branch.close(at(numbers, 0) != 0, *session_, attempts, answer);
               });
}

Theorem Replay::ask(std::int64_t method, std::int64_t effort, const Ask& close) {
    using enum smt::Method;
    static const std::vector methods{Z3Matching, Z3Models, Z3Simplex,       Z3Linear,
                                     Z3Default,  Cvc5,     Cvc5Enumerating, Cvc5Checking};
    constexpr std::int64_t most_effort = 1'000'000;
    constexpr std::uint32_t second_opinion = 400;
    // Another version of the solver may count its work differently.
    const smt::Attempt recorded{
        at(methods, method),
        static_cast<std::uint32_t>(4 * std::clamp<std::int64_t>(effort, 1, most_effort))};
    ++leaves_;
    smt::Answer answer;
    // A solver's luck with quantifiers depends on what it was asked before, so one miss is not
    // final.
    const std::uint32_t more = std::max(4 * recorded.effort, second_opinion);
    const std::optional<Theorem> theorem =
        close(std::array<smt::Attempt, 5>{{recorded,
                                           {Z3Models, second_opinion},
                                           {Z3Matching, second_opinion},
                                           {Z3Default, second_opinion},
                                           {recorded.method, more}}},
              answer);
    require(theorem.has_value(), "a solver does not confirm one of its leaves");
    if (!asks_both_) {
        return *theorem;
    }
    const auto confirms = [&](std::initializer_list<smt::Attempt> attempts) {
        const bool agrees = close(attempts, answer).has_value();
        require(answer.status != smt::Status::Sat, "the solvers disagree about one of its leaves");
        return agrees;
    };
    const std::string leaf = "leaf " + std::to_string(leaves_) + " of its proof";
    const bool by_cvc5 = confirms({{Cvc5Checking, std::max(recorded.effort, second_opinion)}});
    if (is_z3(recorded.method)
            ? !by_cvc5
            : !confirms({{Z3Models, second_opinion}, {Z3Default, second_opinion}})) {
        warnings_.push_back("only " + theorem->by() + " confirms " + leaf);
    }
    if (!is_z3(recorded.method) && !by_cvc5) {
        warnings_.push_back("cvc5 did not check its own proof of " + leaf);
    }
    return *theorem;
}

} // namespace uriel::obligations
