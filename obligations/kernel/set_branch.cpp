#include "obligations/kernel/set_branch.hpp"

#include "logic/terms/operator_table.hpp"
#include "obligations/kernel/set_rules.hpp"
#include "obligations/sets/translation/triggers.hpp"

#include <algorithm>

namespace uriel::obligations::kernel {

using Row = sets::Lemmas::Row;

std::shared_ptr<sets::Encoder> encoder_for(const Terms& hypotheses) {
    constexpr std::size_t most_remembered = 300'000;
    constexpr std::size_t steps_for_a_goal = 150'000;
    thread_local Terms last_sources;
    thread_local std::shared_ptr<sets::Encoder> last;
    Terms sources = sets::Knowledge::sources(hypotheses);
    if (!last || sources != last_sources || last->remembered() > most_remembered) {
        last = std::make_shared<sets::Encoder>(sets::Knowledge(sources));
        last_sources = std::move(sources);
    }
    last->unfolder().allow(steps_for_a_goal);
    return last;
}

SetBranch::SetBranch(Sequent sequent, const Terms& properties)
    : sequent_(std::move(sequent)), hypotheses_(sequent_.hypotheses()), properties_(properties),
      encoder_(encoder_for(hypotheses_)), lemmas_(encoder_->unfolder(), hypotheses_, properties) {
    require_set_theory(sequent_);
    for (const Term property : properties) {
        require(sets::is_set(proposed(property)), "a property is no set");
    }
}

/// It may speak of a witness, but only of one that is chosen already, so no choice depends on
/// itself.
Term SetBranch::proposed(Term term) const {
    const auto is_foreign = [this](Term part) {
        return part.newest() == logic::private_serial && (part.is_name() || part.is(Op::Symbol)) &&
               !encoder_->is_witness(part);
    };
    require(term.loose() == 0 && logic::is_in_set_theory(term), "a term is none of B's");
    require(term.newest() != logic::private_serial || !logic::any_subterm(term, is_foreign),
            "a term holds a name that is private to a transformation");
    return term;
}

std::int64_t SetBranch::position_of(Term hypothesis) const {
    const auto found = std::ranges::find(hypotheses_, hypothesis);
    require(found != hypotheses_.end(), "a formula is no hypothesis");
    return found - hypotheses_.begin();
}

SetBranch::Added SetBranch::encode(const Terms& formulas) {
    constexpr std::uint32_t largest_assertion = 400'000;
    Added added{formulas.size()};
    for (const Term formula : formulas) {
        const sets::Encoding& encoding = encoder_->encode(formula);
        if (encoding.formula.size() > largest_assertion) {
            continue;
        }
        if (!encoding.formula.is(Op::True) && asserted_.insert(encoding.formula).second) {
            assertions_.push_back(encoding.formula);
        }
        for (const Term subject : encoding.subjects) {
            subjects_.insert(added.subjects.emplace_back(lemmas_.generalised(subject)));
        }
        added.quantifies_over_sets = added.quantifies_over_sets || encoding.quantifies_over_sets;
    }
    return added;
}

SetBranch::Added SetBranch::deny_goal() {
    moves_.push_back({Rule::Deny});
    return encode({sets::no(sequent_.goal)});
}

SetBranch::Added SetBranch::assert_hypothesis(Term hypothesis) {
    moves_.push_back({.rule = Rule::Assert, .numbers = {position_of(hypothesis)}});
    return encode({hypothesis});
}

SetBranch::Added SetBranch::specialise(Term hypothesis, Term value) {
    require(hypothesis.is(Op::Forall) && hypothesis.bindings().size() == 1 &&
                hypothesis.bindings()[0].type == value.type(),
            "a hypothesis is no universal one of that type");
    moves_.push_back({Rule::Specialise, "", {position_of(hypothesis)}, {proposed(value)}});
    return encode(
        {logic::instantiate(logic::implies(hypothesis.range(), hypothesis.body()), Terms{value})});
}

SetBranch::Added SetBranch::add_lemmas(const Row& row, const Terms& arguments,
                                       sets::Detail detail) {
    if (row.arity == Row::Proposed) {
        require(sets::Lemmas::row_named(row.name) == &row && !arguments.empty() &&
                    row.applies(arguments),
                "a lemma does not speak of those terms");
        std::ranges::for_each(arguments, [this](Term argument) { proposed(argument); });
    } else {
        require(sets::Lemmas::row_for(arguments) == &row, "a lemma does not speak of those terms");
        for (const Term subject : arguments) {
            require(subjects_.contains(subject), "a lemma's subject has not been met");
            require(row.arity == Row::One || sets::is_ground(subject),
                    "a lemma relates subjects with variables");
        }
    }
    const Terms lemmas = lemmas_.instances(row, arguments, detail);
    if (!lemmas.empty()) {
        moves_.push_back(
            {Rule::Lemma, std::string(row.name), {static_cast<std::int64_t>(detail)}, arguments});
    }
    return encode(lemmas);
}

Term SetBranch::consider(Term set) {
    require(sets::is_set(proposed(set)), "what is considered is no set");
    moves_.push_back({.rule = Rule::Consider, .terms = {set}});
    return *subjects_.insert(sets::as_value(encoder_->unfolder().reduce(set))).first;
}

void SetBranch::instantiate_unmatched(std::size_t assertion, const Terms& names) {
    require(assertion < assertions_.size(), "there is no such assertion");
    if (!assertions_[assertion].contains(Op::Forall)) {
        return;
    }
    for (const Term name : names) {
        require(proposed(name).is_name(), "an instance is not at a name");
    }
    const std::size_t before = assertions_.size();
    for (const Term part : logic::conjuncts(assertions_[assertion])) {
        std::ranges::copy(sets::unmatchable_instances(part, names, encoder_->unfolder().scope()),
                          std::back_inserter(assertions_));
    }
    if (assertions_.size() > before) {
        moves_.push_back({Rule::Unmatched, "", {static_cast<std::int64_t>(assertion)}, names});
    }
}

std::optional<Theorem> SetBranch::absurd() const {
    if (std::ranges::count(assertions_, logic::boolean(false)) == 0) {
        return std::nullopt;
    }
    return Theorem(sequent_, {{.rule = Rule::SolveSets, .terms = properties_}, moves_});
}

std::optional<Theorem> SetBranch::close(Session& session, std::span<const smt::Attempt> attempts,
                                        std::optional<double> most_seconds, const Terms& probes,
                                        smt::Answer& answer) const {
    // A probe only names a value, which leaves the assertions as satisfiable as they were.
    const smt::Script script({.assertions = assertions_, .probes = probes});
    smt::Attempt decisive;
    answer = session.check(script, attempts, most_seconds, &decisive);
    if (answer.status != smt::Status::Unsat) {
        return std::nullopt;
    }
    session.emit(script, answer.status);
    const Step step{Rule::SolveSets,
                    "",
                    {static_cast<std::int64_t>(decisive.method), decisive.effort},
                    properties_};
    return Theorem(sequent_, {step, moves_}, answer.solver);
}

} // namespace uriel::obligations::kernel
