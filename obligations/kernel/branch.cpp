#include "obligations/kernel/branch.hpp"

#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations::kernel {

using namespace logic;

namespace {

const Definitions& definitions_of(const Sequent& sequent) {
    static const Definitions none;
    return sequent.theory ? sequent.theory->definitions : none;
}

/// Of formulas that rank alike the normal form takes the first, and the goal's own matter most.
Terms newest_first(const Sequent& sequent) {
    Terms formulas = sequent.local;
    for (const Hypotheses* layer = sequent.shared.get(); layer != nullptr;
         layer = layer->earlier()) {
        formulas.insert(formulas.end(), layer->own().begin(), layer->own().end());
    }
    return formulas;
}

} // namespace

Branch::Branch(Sequent sequent)
    : sequent_(std::move(sequent)),
      form_(definitions_of(sequent_), newest_first(sequent_), sequent_.goal, sequent_.newest()),
      equations_(form_.is_plainly_true() ? Terms() : form_.equations()) {}

bool Branch::defines(const Function& function) const {
    return definitions_of(sequent_).contains(&function);
}

std::optional<Theorem> Branch::absurd() const {
    return form_.is_plainly_true() ? std::optional(Theorem(sequent_, {{Rule::Absurd}}))
                                   : std::nullopt;
}

Inference Branch::normalised() const {
    require(!form_.is_plainly_true(), "the normal form is contradictory, and was not completed");
    Terms known = equations_;
    known.insert(known.end(), form_.hypotheses().begin(), form_.hypotheses().end());
    return {sequent_,
            {Rule::Normalise},
            {{nullptr, std::move(known), !conjunction(form_.negated_goal()), sequent_.theory}}};
}

/// A later witness must be new to all that was proposed before it, or a fact could constrain it.
Term Branch::proposed(Term term) {
    form_.avoid(admitted(term));
    return term;
}

void Branch::meet(Term term) {
    if (!term.children().empty() && met_.try_emplace(term).second) {
        for (const Term child : term.children()) {
            meet(child);
        }
    }
}

Terms Branch::assert_all(Term normal) {
    Terms parts = conjuncts(normal);
    std::erase_if(parts, [this](Term part) { return !known_.insert(part).second; });
    for (const Term part : parts) {
        facts_.push_back(part);
        meet(part);
    }
    return parts;
}

Terms Branch::add_given(Term formula) {
    const Terms& denials = form_.negated_goal();
    const Terms& hypotheses = form_.hypotheses();
    auto position = std::ranges::find(denials, formula) - denials.begin();
    if (position == std::ssize(denials)) {
        position += std::ranges::find(hypotheses, formula) - hypotheses.begin();
    }
    require(position < std::ssize(denials) + std::ssize(hypotheses),
            "a formula is not among those given");
    moves_.push_back({.rule = Rule::Given, .numbers = {position}});
    return assert_all(formula);
}

Term Branch::add_statement(std::size_t position) {
    require(sequent_.theory && position < sequent_.theory->statements.size(),
            "there is no such lemma or axiom");
    moves_.push_back({.rule = Rule::Statement, .numbers = {static_cast<std::int64_t>(position)}});
    const Term normal = form_.normaliser().normalise(sequent_.theory->statements[position].formula);
    statements_.push_back(position);
    normal_statements_.push_back(normal);
    meet(normal);
    return normal;
}

void Branch::require_quantifier(Term quantifier) {
    require(proposed(quantifier).is(Op::Forall) && quantifier.range().is(Op::True),
            "a formula is no universal one in normal form");
}

std::optional<Term> Branch::add_instance(Term quantifier, const Terms& values) {
    require_quantifier(quantifier);
    require(values.size() == quantifier.bindings().size(),
            "an instance has the wrong number of values");
    Terms typed;
    for (const Term value : values) {
        typed.push_back(coerce(proposed(value), quantifier.bindings()[typed.size()].type));
    }
    const Term instance = form_.normaliser().normalise(instantiate(quantifier.body(), typed));
    typed.push_back(quantifier);
    moves_.push_back({.rule = Rule::Instance, .terms = std::move(typed)});
    if (instance.is(Op::True) || assert_all(!quantifier || instance).empty()) {
        return std::nullopt;
    }
    return instance;
}

Branch::Witness Branch::add_witness(Term quantifier) {
    require_quantifier(quantifier);
    moves_.push_back({.rule = Rule::Witness, .terms = {quantifier}});
    const OpenedBinder witness = form_.skolemise(quantifier);
    const Term counterexample = form_.normaliser().normalise(!witness.body);
    facts_.push_back(quantifier || counterexample);
    meet(counterexample);
    return {witness.variables, counterexample};
}

std::optional<Subject> Branch::subject(Term term) {
    const auto found = met_.find(term);
    if (found == met_.end() || term.loose() > 0) {
        return std::nullopt;
    }
    if (!found->second) {
        const bool is_unknown = term.is(Op::Apply) && !defines(term.function());
        found->second.emplace(is_unknown ? std::nullopt : subject_of(term));
    }
    return *found->second;
}

void Branch::require_subject(Term term, Subject wanted) {
    // The schemas of a product look only at its factors, so any product of numbers will do.
    const bool is_product =
        kind_of(wanted) == Subject::Monomial && subject_of(proposed(term)) == Subject::Monomial;
    require(is_product || subject(term) == kind_of(wanted),
            "a schema does not speak of that term, or no fact does");
    require(wanted != Subject::Equation || term.is(Op::Eq), "a schema speaks only of equations");
}

Branch::Instance Branch::add_schema(const Schema& schema, Term first, Term second) {
    const std::span<const Schema> table = schemas();
    require(!std::less()(&schema, table.data()) &&
                std::less()(&schema, table.data() + table.size()),
            "the schema is not in the table");
    require_subject(first, schema.first);
    if (schema.second) {
        require_subject(second, *schema.second);
    }
    require(schema.second.has_value() == (first != second),
            "a schema has the wrong number of subjects");
    const Term instance = schema.instance(first, second);
    if (instance.is(Op::True)) {
        return {};
    }
    moves_.push_back({Rule::Fact, std::string(schema.name), {}, {first, second}});
    const Term fact = form_.normaliser().normalise(instance);
    return {fact, assert_all(fact)};
}

bool Branch::learn(Term fact) {
    require(known_.contains(fact), "what is learnt is no fact");
    moves_.push_back({.rule = Rule::Learn, .terms = {fact}});
    if (form_.normaliser().normalise(fact).is(Op::True)) {
        return false;
    }
    form_.normaliser().assume(fact);
    return true;
}

void Branch::keep(Term term) {
    require(subject(term).has_value(), "what is kept is no term of a fact");
    moves_.push_back({.rule = Rule::Keep, .terms = {term}});
    form_.normaliser().keep(term);
}

Term Branch::normalise(Term term) {
    moves_.push_back(
        {.rule = Rule::Look, .terms = {proposed(term)}}); // it is remembered, so it counts
    return form_.normaliser().normalise(term);
}

Term Branch::lifted(Term term, Arithmetic arithmetic) {
    return lifters_.at(static_cast<std::size_t>(arithmetic)).lift(admitted(term));
}

Branch::Leaf Branch::leaf(Arithmetic arithmetic, const Terms& quantifiers, bool lengths) {
    Lifter& lifter = lifters_.at(static_cast<std::size_t>(arithmetic));
    Leaf leaf;
    leaf.sequent_ = sequent_;
    leaf.statements_ = statements_;
    leaf.moves_ = moves_.size();
    leaf.step_ = {
        Rule::Solve, "", {static_cast<std::int64_t>(arithmetic), lengths ? 1 : 0}, quantifiers};
    for (const Term fact : facts_) {
        leaf.query_.assertions.push_back(lifter.lift(fact));
    }
    for (const Term quantifier : quantifiers) {
        require(subject(quantifier) == Subject::Quantifier, "a formula is no quantifier of a fact");
        leaf.query_.assertions.push_back(lifter.meaning_of(quantifier));
    }
    for (const Term equation : equations_) {
        if (lengths && equation[0].is(Op::Length)) {
            leaf.query_.assertions.push_back(lifter.lift(equation));
        }
    }
    for (const Term statement : normal_statements_) {
        leaf.query_.tracked.push_back(lifter.lift(statement));
    }
    return leaf;
}

std::optional<Theorem> Branch::close(const Leaf& leaf, Session& session,
                                     std::span<const smt::Attempt> attempts,
                                     smt::Answer& answer) const {
    require(leaf.sequent_ == sequent_, "the query is that of another sequent");
    const smt::Script script(leaf.query_);
    smt::Attempt decisive;
    answer = session.check(script, attempts, std::nullopt, &decisive);
    if (answer.status != smt::Status::Unsat) {
        return std::nullopt;
    }
    session.emit(script, answer.status);
    Trace trace{leaf.step_,
                {moves_.begin(), moves_.begin() + static_cast<std::ptrdiff_t>(
                                                      std::min(leaf.moves_, moves_.size()))}};
    trace.step.numbers.insert(trace.step.numbers.end(),
                              {static_cast<std::int64_t>(decisive.method), decisive.effort});
    Theorem theorem(sequent_, std::move(trace), answer.solver);
    for (const std::size_t tracked : answer.core) {
        theorem.statements_.push_back(leaf.statements_.at(tracked));
    }
    std::ranges::sort(theorem.statements_);
    return theorem;
}

} // namespace uriel::obligations::kernel
