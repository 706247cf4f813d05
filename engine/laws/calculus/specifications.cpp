// The laws that reshape a specification statement, or finish it with an assignment or `skip`.
#include "engine/laws/calculus/families.hpp"
#include "engine/laws/calculus/vocabulary.hpp"
#include "engine/program/parts.hpp"

#include <algorithm>

namespace uriel::engine::calculus {
namespace {

Refined strengthen(Attempt& at, Term known_at_start) {
    const Program& s = at.focus;
    const Term stronger = at.get<Term>(0);
    const Term unchanged = unchanged_in(both(stronger, s.post()), s.frame());
    at.owe("the new postcondition gives the old one",
           both(both(unchanged, known_at_start), stronger), s.post());
    return at.specification(s.frame(), s.pre(), stronger);
}

Refined str_post(Attempt& at) {
    return strengthen(at, Term());
}

Refined str_post_iv(Attempt& at) {
    return strengthen(at, at_start(at.focus.pre(), at.focus.frame()));
}

Refined weak_pre(Attempt& at) {
    const Program& s = at.focus;
    at.owe("the old precondition gives the new one", s.pre(), at.get<Term>(0));
    return at.specification(s.frame(), at.get<Term>(0), s.post());
}

bool may_assign(Attempt& at, const Program& assignment) {
    Terms variables = assignment.targets();
    std::transform(variables.begin(), variables.end(), variables.begin(), variable_of);
    return at.needs("the assigned variables lie in the frame",
                    first_outside(variables, at.focus.frame())) &&
           at.needs("no variable is assigned twice", assigned_twice(assignment));
}

Program as_code(Attempt& at, const Program& assignment) {
    at.executes(assignment.targets());
    at.executes(assignment.values());
    return assignment.line() == at.line
               ? assignment
               : Program::assignment(assignment.targets(), assignment.values(), at.line);
}

Refined assign(Attempt& at) {
    const Program& s = at.focus;
    const auto& assignment = at.get<Program>(0);
    if (!may_assign(at, assignment)) {
        return {};
    }
    at.owe("the assignment establishes the postcondition", both(unchanged_in(s.post()), s.pre()),
           logic::substitute(s.post(), effect_of(assignment)));
    at.owe(s.pre(), assignment_duties(assignment, at.scope));
    return as_code(at, assignment);
}

/// `x :in S` does one of the assignments `x := v`, for `v` in `S`, and each of those meets the
/// specification. With no member it would be a miracle, which is not code.
Refined choose(Attempt& at) {
    const Program& s = at.focus;
    const auto& targets = at.get<Terms>(0);
    const auto& sets = at.get<Terms>(1);
    if (!at.expects("there is one target and one set", targets.size() == 1 && sets.size() == 1)) {
        return {};
    }
    const Program choice = Program::choice(targets[0], sets[0], at.line);
    if (!at.needs("the assigned variable lies in the frame",
                  first_outside({variable_of(targets[0])}, s.frame()))) {
        return {};
    }
    const Chosen chosen(choice);
    at.owe("each member establishes the postcondition", both(unchanged_in(s.post()), s.pre()),
           chosen.always(logic::substitute(s.post(), effect_of(chosen.assignment))));
    at.owe(s.pre(), choice_duties(choice, at.scope));
    at.executes(own_terms(choice));
    return choice;
}

Refined following_assign(Attempt& at) {
    const Program& s = at.focus;
    const auto& assignment = at.get<Program>(0);
    if (!may_assign(at, assignment)) {
        return {};
    }
    Term post = logic::substitute(s.post(), effect_of(assignment));
    for (const Duty& duty : assignment_duties(assignment, at.scope)) {
        post = at.heeds(duty.kind) ? both(post, duty.formula) : post;
    }
    return Program::sequence({at.specification(s.frame(), s.pre(), post), as_code(at, assignment)});
}

Refined simple_specification(Attempt& at) {
    const Program& s = at.focus;
    Terms targets;
    Terms values;
    for (const Term equation : logic::conjuncts(s.post())) {
        const bool defines =
            (equation.is(Op::Eq) || equation.is(Op::Iff)) && equation[0].is(Op::Variable);
        if (!at.expects("the postcondition has the form `w = E`", defines) ||
            !at.needs("`E` is free of the frame", find_name(equation[1], [&](Term name) {
                          return is_among(name, s.frame());
                      }))) {
            return {};
        }
        targets.push_back(equation[0]);
        values.push_back(settled(equation[1], {}));
    }
    if (!at.expects("the postcondition has the form `w = E`", !targets.empty())) {
        return {};
    }
    const Program assignment = Program::assignment(targets, values, at.line);
    if (!may_assign(at, assignment)) {
        return {};
    }
    at.owe(s.pre(), assignment_duties(assignment, at.scope));
    return as_code(at, assignment);
}

Refined skip_intro(Attempt& at) {
    const Program& s = at.focus;
    at.owe("the postcondition already holds", both(unchanged_in(s.post()), s.pre()), s.post());
    return Program::skip(at.line);
}

Refined contract_frame(Attempt& at) {
    const Program& s = at.focus;
    const auto& fixed = at.get<Terms>(0);
    if (!at.expects("the variable lies in the frame", first_outside(fixed, s.frame()))) {
        return {};
    }
    return at.specification(without(s.frame(), fixed), s.pre(),
                            logic::substitute(s.post(), initials_of(fixed), fixed));
}

Refined expand_frame(Attempt& at) {
    const Program& s = at.focus;
    Terms frame = s.frame();
    Term post = s.post();
    for (const Term added : at.get<Terms>(0)) {
        const auto unless = [&](bool holds) { return holds ? std::nullopt : std::optional(added); };
        const bool is_variable = added.is(Op::Variable) &&
                                 at.scope.find(added)->role == Role::Variable &&
                                 !at.scope.find(added)->is_fixed;
        if (!at.needs("the name is a variable", unless(is_variable)) ||
            !at.needs("the variable lies outside the frame", unless(!is_among(added, frame))) ||
            !at.needs("no array's length mentions the variable",
                      unless(!at.scope.sizes_an_array(added.name())))) {
            return {};
        }
        frame.push_back(added);
        post = both(post, logic::equal(added, logic::initial_of(added)));
    }
    return at.specification(frame, s.pre(), post);
}

/// The position of the first of two neighbours with these forms, or the end.
auto find_pair(std::vector<Program>& statements, Form first, Form second) {
    return std::adjacent_find(
        statements.begin(), statements.end(),
        [&](const Program& a, const Program& b) { return a.is(first) && b.is(second); });
}

Refined absorb_assumption(Attempt& at) {
    std::vector<Program> statements = at.focus.statements();
    const auto pair = find_pair(statements, Form::Assumption, Form::Specification);
    if (!at.expects("an assumption stands before a specification statement",
                    pair != statements.end())) {
        return {};
    }
    const Program& s = pair[1];
    pair[1] = at.specification(s.frame(), both(pair->pre(), s.pre()), s.post());
    statements.erase(pair);
    return Program::sequence(statements);
}

Refined absorb_coercion(Attempt& at) {
    std::vector<Program> statements = at.focus.statements();
    const auto pair = find_pair(statements, Form::Specification, Form::Coercion);
    if (!at.expects("a coercion stands after a specification statement",
                    pair != statements.end()) ||
        !at.needs("the coercion has no initial variable", first_initial(pair[1].post()))) {
        return {};
    }
    *pair = at.specification(pair->frame(), pair->pre(), both(pair->post(), pair[1].post()));
    statements.erase(pair + 1);
    return Program::sequence(statements);
}

Refined coercion(Attempt& at) {
    if (!at.expects("the coercion has no initial variable", first_initial(at.focus.post()))) {
        return {};
    }
    return at.specification({}, Term(), at.focus.post());
}

Refined introduce_coercion(Attempt& at) {
    return Program::coercion(at.get<Term>(0), at.line);
}

} // namespace

std::vector<Law> specification_laws() {
    using Kind = ArgumentKind;
    constexpr Form spec = Form::Specification;
    const LawParameter assignment{"x := E", Kind::Assignment};
    // clang-format off
    return {
        {"strPost", {}, {{"Q", Kind::Postcondition}}, spec,
         "Strengthens the postcondition to Q.", str_post},
        {"strPostIV", {}, {{"Q", Kind::Postcondition}}, spec,
         "Strengthens the postcondition to Q, knowing the precondition of the initial state.",
         str_post_iv},
        {"weakPre", {}, {{"P", Kind::Condition}}, spec,
         "Weakens the precondition to P.", weak_pre},
        {"assign", {"assignIV"}, {assignment}, spec,
         "Meets the specification with an assignment.", assign},
        {"choose", {}, {{"x", Kind::Expressions}, {"S", Kind::Expressions}}, spec,
         "Meets the specification by giving x any member of the set S.", choose},
        {"fassign", {}, {assignment}, spec,
         "Ends with an assignment, and leaves what must come before it.", following_assign},
        {"simpleEspec", {"simpleSpec"}, {}, spec,
         "Turns w : [w = E] into w := E.", simple_specification},
        {"skipIntro", {"skipIntroIV"}, {}, spec,
         "Meets the specification by doing nothing.", skip_intro},
        {"contractFrame", {}, {{"x", Kind::Names}}, spec,
         "Takes variables out of the frame.", contract_frame},
        {"expandFrame", {}, {{"x", Kind::Names}}, spec,
         "Adds variables to the frame, which must end as they began.", expand_frame},
        {"absAssump", {}, {}, Form::Sequence,
         "Moves an assumption into the precondition that follows it.", absorb_assumption},
        {"coercion", {}, {}, Form::Coercion,
         "Turns a coercion into a specification statement with an empty frame.", coercion},
        {"absCoercion", {}, {}, Form::Sequence,
         "Moves a coercion into the postcondition that precedes it.", absorb_coercion},
        {"intCoercion", {}, {{"P", Kind::Postcondition}}, Form::Skip,
         "Turns skip into the coercion [P].", introduce_coercion},
    };
    // clang-format on
}

} // namespace uriel::engine::calculus
