// The laws of sequence, alternation and iteration.
#include "engine/laws/calculus/families.hpp"
#include "engine/laws/calculus/interface.hpp"
#include "logic/data/measures.hpp"

namespace uriel::engine::calculus {
namespace {

Refined seq_comp(Attempt& at) {
    const Program& s = at.focus;
    const Term mid = at.get<Term>(0);
    if (!at.needs("`mid` has no initial variable", first_initial(mid)) ||
        !at.needs("the postcondition has no initial variable", first_initial(s.post()))) {
        return {};
    }
    return Program::sequence(
        {at.specification(s.frame(), s.pre(), mid), at.specification(s.frame(), mid, s.post())});
}

bool is_part_of_frame(Attempt& at, const Terms& early) {
    return at.needs("`x` lies in the frame", first_outside(early, at.focus.frame())) &&
           at.needs("`x` names no variable twice", first_repeated(early));
}

Refined seq_comp_iv(Attempt& at) {
    const Program& s = at.focus;
    const Term mid = at.get<Term>(0);
    const auto& early = at.get<Terms>(1);
    if (!is_part_of_frame(at, early) ||
        !at.needs("`mid` has no initial variable", first_initial(mid)) ||
        !at.needs("the postcondition does not mention `x0`",
                  first_inside(initials_in(s.post()), initials_of(early)))) {
        return {};
    }
    return Program::sequence(
        {at.specification(early, s.pre(), mid), at.specification(s.frame(), mid, s.post())});
}

/// The conjuncts that mention no changed variable and are not said anyway, grouped as they were.
Term unaffected(Term formula, const Terms& changed, const Terms& said) {
    if (formula.is(Op::And)) {
        return both(unaffected(formula[0], changed, said), unaffected(formula[1], changed, said));
    }
    return logic::occurs_any(changed, formula) || is_among(formula, said) ? Term() : formula;
}

/// The first half changes only `x`, so what the precondition says of the rest still holds after it.
Refined seq_comp_carry(Attempt& at) {
    const Refined halves = seq_comp_iv(at);
    if (!halves) {
        return {};
    }
    const Program& second = halves->parts()[1];
    const Terms changed =
        at.heeds("what is carried does not mention `x`") ? at.get<Terms>(1) : Terms();
    const Term carried = unaffected(at.focus.pre(), changed, logic::conjuncts(second.pre()));
    return halves->with_part(
        1, at.specification(second.frame(), both(carried, second.pre()), second.post()));
}

Refined seq_comp_con(Attempt& at) {
    const Program& s = at.focus;
    const Term mid = at.get<Term>(0);
    const auto& constants = at.get<Declarations>(1);
    const auto& early = at.get<Terms>(2);
    const Terms initials = initials_of(early);
    if (!at.expects("there is one constant for each variable",
                    !early.empty() && constants.size() == early.size()) ||
        !is_part_of_frame(at, early) ||
        !at.needs("the name is new", first_taken(constants, at.scope)) ||
        !at.expects("no array's length mentions a variable of the frame",
                    first_in_lengths(constants, s.frame())) ||
        !at.needs("`mid` has no initial variable but `x0`",
                  first_outside(initials_in(mid), initials))) {
        return {};
    }
    const Terms names = names_of(constants);
    for (std::size_t position = 0; position < early.size(); ++position) {
        if (!at.expects("each constant has the type of its variable",
                        names[position].type() == early[position].type())) {
            return {};
        }
        at.owe("the value lies in the constant's type", s.pre(),
               fits(early[position], constants[position].domain, at.scope));
    }
    const Program rest = at.specification(s.frame(), logic::substitute(mid, initials, names),
                                          logic::substitute(s.post(), initials, names));
    return block_of_constants(at, constants, logic::substitute(s.pre(), early, names),
                              Program::sequence({at.specification(early, s.pre(), mid), rest}));
}

Refined skip_comp(Attempt& at) {
    std::vector<Program> statements = at.focus.statements();
    const bool leads = statements.front().is(Form::Skip);
    if (!at.needs("the sequence starts or ends with `skip`",
                  leads || statements.back().is(Form::Skip))) {
        return {};
    }
    statements.erase(leads ? statements.begin() : statements.end() - 1);
    return Program::sequence(statements);
}

/// All the guards are evaluated, whichever of them holds.
void evaluates_guards(Attempt& at, Term given, const Terms& guards) {
    at.owe(given, definedness(guards, at.scope));
    at.executes(guards);
}

Refined alternation(Attempt& at) {
    const Program& s = at.focus;
    const auto& guards = at.get<Terms>(0);
    if (!at.expects("there is a guard", !guards.empty())) {
        return {};
    }
    at.owe("some guard holds", s.pre(), logic::disjunction(guards));
    evaluates_guards(at, s.pre(), guards);
    std::vector<Program> branches;
    for (const Term guard : guards) {
        branches.push_back(at.specification(s.frame(), both(guard, s.pre()), s.post()));
    }
    return Program::alternation(guards, branches, at.line);
}

/// What holds wherever the alternation does not abort.
Term known_of(const Program& alternation, const Scope& scope) {
    const Terms& guards = alternation.guards();
    Term known = both(all_of(definedness(guards, scope)), logic::disjunction(guards));
    for (std::size_t branch = 0; branch < guards.size(); ++branch) {
        const Terms pre = without(logic::conjuncts(alternation.parts()[branch].pre()),
                                  logic::conjuncts(guards[branch]));
        if (!pre.empty()) {
            known = both(known, logic::implies(guards[branch], logic::conjunction(pre)));
        }
    }
    return known;
}

Refined alternation_guards(Attempt& at) {
    const Terms& old_guards = at.focus.guards();
    const auto& guards = at.get<Terms>(0);
    if (!at.expects("there is one guard for each branch", guards.size() == old_guards.size())) {
        return {};
    }
    const Term some_old = logic::disjunction(old_guards);
    at.owe("some new guard holds", some_old, logic::disjunction(guards));
    std::vector<Program> branches = at.focus.parts();
    for (std::size_t branch = 0; branch < guards.size(); ++branch) {
        if (guards[branch] == old_guards[branch]) {
            continue;
        }
        at.owe("the new guard gives the old one", some_old,
               logic::implies(guards[branch], old_guards[branch]));
        if (const Program s = branches[branch]; s.is(Form::Specification)) {
            branches[branch] = at.specification(s.frame(), both(guards[branch], s.pre()), s.post());
        }
    }
    evaluates_guards(at, known_of(at.focus, at.scope), guards);
    return Program::alternation(guards, branches, at.line);
}

Refined iteration(Attempt& at) {
    const Program& s = at.focus;
    const auto& guards = at.get<Terms>(0);
    const Term variant = at.get<Term>(1);
    if (!at.expects("there is a guard", !guards.empty()) ||
        !at.expects("the postcondition has no initial variable", first_initial(s.post()))) {
        return {};
    }
    const Term on_exit = both(s.pre(), logic::negation(logic::disjunction(guards)));
    if (!same_conjuncts(on_exit, s.post())) {
        at.owe("the invariant gives the postcondition when no guard holds", on_exit, s.post());
    }
    evaluates_guards(at, s.pre(), guards);
    const Term progress = at.heeds("the variant decreases")
                              ? logic::is_below(variant, at_start(variant, s.frame()))
                              : Term();
    std::vector<Program> bodies;
    for (const Term guard : guards) {
        bodies.push_back(
            at.specification(s.frame(), both(s.pre(), guard), both(s.pre(), progress)));
    }
    return Program::iteration(guards, bodies, {}, at.line);
}

} // namespace

std::vector<Law> control_laws() {
    using Kind = ArgumentKind;
    constexpr Form spec = Form::Specification;
    const LawParameter mid{"mid", Kind::Postcondition};
    const LawParameter early{"x", Kind::Names};
    // clang-format off
    return {
        {"seqComp", {}, {mid}, spec,
         "Splits a specification in two, at a state in which mid holds.", seq_comp},
        {"seqCompIV", {}, {mid, early}, spec,
         "Splits a specification with initial variables; the first half changes only x.",
         seq_comp_iv},
        {"seqCompCarry", {}, {mid, early}, spec,
         "As seqCompIV, and carries over to the second half each fact of pre that is free of x.",
         seq_comp_carry},
        {"seqCompCon", {}, {mid, {.name = "X", .kind = Kind::Declarations, .typed_like = 2}, early},
         spec,
         "Splits a specification; the first half changes only x, and X keeps its initial value.",
         seq_comp_con},
        {"skipComp", {}, {}, Form::Sequence,
         "Drops skip from the start or the end of a sequence.", skip_comp},
        {"alt", {}, {{"[G, ...]", Kind::Guards}}, spec,
         "Introduces an alternation with these guards.", alternation},
        {"altGuards", {}, {{"[H, ...]", Kind::Guards}}, Form::Alternation,
         "Gives an alternation other guards.", alternation_guards},
        {"iter", {}, {{"[G, ...]", Kind::Guards}, {"V", Kind::Integer}}, spec,
         "Introduces a loop whose invariant is the precondition and whose variant is V.", iteration},
    };
    // clang-format on
}

} // namespace uriel::engine::calculus
