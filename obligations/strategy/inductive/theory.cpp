#include "obligations/strategy/inductive/theory.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/slice.hpp"
#include "obligations/strategy/inductive/arithmetic.hpp"

#include <algorithm>
#include <set>

namespace uriel::obligations::inductive {
namespace {

void add_flattened(Literal literal, Literals& literals) {
    const auto [atom, holds] = literal;
    const Kind absurd = holds ? Kind::False : Kind::True;
    if (atom->is(Kind::Ite) && (atom->at(1)->is(absurd) || atom->at(2)->is(absurd))) {
        const bool taken = atom->at(2)->is(absurd);
        add_flattened({atom->at(0), taken}, literals);
        add_flattened({atom->at(taken ? 1 : 2), holds}, literals);
    } else if (!atom->is(holds ? Kind::True : Kind::False) &&
               !std::ranges::contains(literals, literal)) {
        literals.push_back(literal);
    }
}

Refs calls_in(Ref node) {
    Refs calls;
    add_subterms(node, calls, [](Ref part) { return part->is(Kind::Call); });
    return calls;
}

bool applies(Ref node, const Head* head) {
    return std::ranges::contains(calls_in(node), head, &Node::head);
}

bool has_variables_of(Ref whole, Ref other) {
    Refs variables;
    add_variables(other, variables);
    return std::ranges::all_of(variables, [&](Ref variable) { return occurs(variable, whole); });
}

bool is_pattern(Ref node) {
    return node->is(Kind::Variable) || node->is(Kind::Numeral) || node->is_truth() ||
           is_offset(node) ||
           (node->is(Kind::Constructor) && std::ranges::all_of(node->arguments, is_pattern));
}

bool clash(Ref a, Ref b) {
    if (a->is(Kind::Variable) || b->is(Kind::Variable) || a->is(Kind::Add) || b->is(Kind::Add)) {
        return false;
    }
    return a->head != b->head ||
           !std::ranges::equal(a->arguments, b->arguments, std::not_fn(clash));
}

/// Whether more than the constructors of its arguments decides where it applies.
bool is_conditional(const Equation& equation) {
    Refs tests;
    add_subterms(equation.left, tests, [](Ref part) { return part->is(Kind::Numeral); });
    return !equation.conditions.empty() || !tests.empty() ||
           equation.left->arguments.size() !=
               std::set(equation.left->arguments.begin(), equation.left->arguments.end()).size();
}

bool fits_definition(const Equation& equation) {
    const Ref call = equation.left;
    if (!call->is(Kind::Call) || !std::ranges::all_of(call->arguments, is_pattern) ||
        !has_variables_of(call, equation.right)) {
        return false;
    }
    const bool consumes =
        std::ranges::any_of(call->arguments, [](Ref each) { return each->is(Kind::Constructor); });
    const bool may_recurse =
        consumes || !equation.conditions.empty() || equation.right->is(Kind::Ite);
    return (may_recurse || !applies(equation.right, call->head)) &&
           std::ranges::all_of(equation.conditions,
                               [&](Literal condition) {
                                   return has_variables_of(call, condition.atom) &&
                                          (consumes || !applies(condition.atom, call->head));
                               }) &&
           std::ranges::all_of(call->head->definition, [&](const Equation& earlier) {
               return earlier.lemma != nullptr &&
                      (clash(earlier.left, call) || is_conditional(earlier));
           });
}

/// The calls that are within no other call.
void add_triggers(Ref node, Refs& triggers) {
    if (!node->is(Kind::Call)) {
        std::ranges::for_each(node->arguments,
                              [&](Ref argument) { add_triggers(argument, triggers); });
    } else if (!std::ranges::contains(triggers, node)) {
        triggers.push_back(node);
    }
}

std::vector<Head*> callees_of(const Head& head) {
    Refs calls;
    for (const Equation& equation : head.definition) {
        calls.append_range(calls_in(equation.right));
        for (const Literal condition : equation.conditions) {
            calls.append_range(calls_in(condition.atom));
        }
    }
    std::vector<Head*> heads;
    std::ranges::transform(calls, std::back_inserter(heads), &Node::head);
    return heads;
}

void add_reached(Head* head, std::set<const Head*>& met, std::vector<Head*>& order) {
    if (met.insert(head).second) {
        for (Head* callee : callees_of(*head)) {
            add_reached(callee, met, order);
        }
        order.push_back(head);
    }
}

/// Whether some call of itself builds on an argument, as a loop does.
bool accumulates(const Head& head) {
    const auto is_plain = [](Ref argument) {
        return argument->is(Kind::Variable) || argument->is(Kind::Selector) || is_offset(argument);
    };
    return std::ranges::any_of(head.definition, [&](const Equation& equation) {
        return std::ranges::any_of(calls_in(equation.right), [&](Ref call) {
            return call->head == &head && call->arguments.size() > 1 &&
                   !std::ranges::all_of(call->arguments, is_plain);
        });
    });
}

/// The same for terms that differ only in their variables.
std::uint32_t outline_of(Ref node) {
    return std::ranges::fold_left(node->arguments, node->is(Kind::Variable) ? 0 : node->head->id,
                                  [](std::uint32_t hash, Ref part) {
                                      return (hash * 31 + outline_of(part)) * 0x9e37'79b9U + 1;
                                  });
}

/// With the sides of an equation, and its summands, in an order that ignores the variables.
Ref arranged(Ref atom, Store& store) {
    if (!atom->is(Kind::Equal)) {
        return atom;
    }
    if (atom->at(1) != store.numeral(0)) {
        const auto rank = [](Ref side) { return std::pair(side->size, outline_of(side)); };
        return rank(atom->at(0)) < rank(atom->at(1)) ? store.equal(atom->at(1), atom->at(0)) : atom;
    }
    const auto rank = [](const Sum::Summand& each) {
        return each.monomial == nullptr ? std::pair(0U, 0U)
                                        : std::pair(each.monomial->size, outline_of(each.monomial));
    };
    Sum sum = Sum::of(atom->at(0));
    if (!sum.summands.empty() && std::ranges::max(sum.summands, {}, rank).factor < 0) {
        sum = sum.negated();
    }
    std::ranges::stable_sort(sum.summands, std::greater(), rank);
    return store.equal(sum.to_node(store), atom->at(1));
}

bool has_quantifier(Term formula) {
    return formula.contains(logic::Op::Forall) || formula.contains(logic::Op::Exists);
}

} // namespace

Clause::Clause(const Literals& assumed) {
    for (const Literal literal : assumed) {
        add_flattened(literal, literals);
    }
    for (const Literal literal : literals) {
        add_variables(literal.atom, variables);
    }
}

Clause Clause::renamed(Store& store, Bindings& renaming) const {
    Bindings forward;
    std::unordered_map<Type, std::size_t> counts;
    Literals ordered = literals;
    for (Literal& literal : ordered) {
        literal.atom = arranged(literal.atom, store);
    }
    std::ranges::stable_sort(ordered, {}, [](Literal each) {
        return std::tuple(!each.holds, each.atom->size, outline_of(each.atom));
    });
    Clause result;
    for (const Ref variable : Clause(ordered).variables) {
        result.variables.push_back(store.variable(variable->type(), counts[variable->type()]++));
        forward.add(variable, result.variables.back());
        renaming.add(result.variables.back(), variable);
    }
    for (const auto [atom, holds] : ordered) {
        result.literals.push_back({store.substitute(atom, forward), holds});
    }
    return result;
}

Ref Clause::key(Store& store) const {
    Refs parts;
    for (const auto [atom, holds] : literals) {
        parts.push_back(holds ? atom : store.negation(atom));
    }
    return store.list(parts);
}

std::size_t Clause::size() const {
    return std::ranges::fold_left(literals, std::size_t{0}, [](std::size_t sum, Literal each) {
        return sum + each.atom->size;
    });
}

Theory::Theory(Store& terms, const kernel::Sequent& sequent,
               const std::vector<std::size_t>& statements)
    : store(terms) {
    // A name that a quantified hypothesis or a function's body speaks of cannot vary.
    const Terms hypotheses = sequent.hypotheses();
    Terms general = hypotheses;
    std::erase_if(general, std::not_fn(has_quantifier));
    for (const std::size_t position : statements) {
        general.push_back(sequent.theory->statements[position].formula);
    }
    Terms formulas = hypotheses;
    formulas.push_back(sequent.goal);
    for (const logic::Function* function : logic::functions_reached(formulas)) {
        for (const Term name : logic::free_names(function->body)) {
            general.push_back(name.is(logic::Op::Constant) ? name : Term());
        }
    }
    const Terms fixed = logic::free_names(general);
    std::unordered_map<Term, Ref> names;
    Terms varying;
    for (const Term name : logic::free_names(formulas)) {
        if (!std::ranges::contains(fixed, name)) {
            const Ref variable = store.variable(
                name.type(),
                static_cast<std::size_t>(std::ranges::count(varying, name.type(), &Term::type)));
            varying.push_back(name);
            names.emplace(name, variable);
            goal_names.emplace(variable, name);
        }
    }
    Literals assumed;
    for (const Term hypothesis : hypotheses) {
        if (!logic::occurs_any(varying, hypothesis)) {
            add_given(hypothesis, {});
        } else if (!logic::any_subterm(hypothesis, &Term::is_binder)) {
            assumed.push_back({store.from_term(hypothesis, names), true});
        }
    }
    assumed.push_back({store.from_term(sequent.goal, names), false});
    goal = Clause(assumed);
    for (const std::size_t position : statements) {
        add_given(sequent.theory->statements[position].formula, {.statement = position});
    }
    for (std::size_t next = 0; sequent.theory && next < store.calls().size(); ++next) {
        add_definition(*store.calls()[next], sequent.theory->definitions);
    }
    std::vector<Lemma*> others;
    for (Lemma& lemma : lemmas_) {
        if (lemma.typed_call != nullptr || !defines(lemma)) {
            others.push_back(&lemma);
        }
    }
    order_functions();
    for (Lemma* lemma : others) {
        admit(*lemma);
    }
}

void Theory::add_given(Term formula, Lemma context) {
    using logic::Op;
    constexpr std::size_t most_given = 2000;
    if (lemmas_.size() > most_given) {
        return;
    }
    try {
        if (formula.is(Op::And)) {
            add_given(formula[0], context);
            add_given(formula[1], std::move(context));
        } else if (formula.is(Op::Ite)) {
            add_given(logic::implies(formula[0], formula[1]) &&
                          logic::implies(!formula[0], formula[2]),
                      std::move(context));
        } else if (formula.is(Op::Implies)) {
            context.clause.literals.push_back({store.from_term(formula[0], context.names), true});
            add_given(formula[1], std::move(context));
        } else if (formula.is(Op::Forall)) {
            const logic::OpenedBinder opened = logic::open(formula);
            for (const Term name : opened.variables) {
                context.names.emplace(name, store.variable(name.type(), context.names.size()));
            }
            context.quantifiers.emplace_back(formula, opened.variables);
            add_given(logic::implies(opened.range, opened.body), std::move(context));
        } else {
            context.clause.literals.push_back({store.from_term(formula, context.names), false});
            context.clause = Clause(context.clause.literals);
            context.is_given = true;
            for (const Literal literal : context.clause.literals) {
                for (const Ref call : calls_in(literal.atom)) {
                    call->head->is_constrained = true;
                }
            }
            lemmas_.push_back(std::move(context));
        }
    } catch (const NotFirstOrder&) { // the search does without it
    }
}

void Theory::add_definition(Head& head, const Definitions& definitions) {
    if (!head.prototype.is(logic::Op::Apply) || !definitions.contains(&head.prototype.function())) {
        return;
    }
    const logic::Function& function = head.prototype.function();
    const Terms parameters = function.parameter_names();
    std::unordered_map<Term, Ref> names;
    for (const Term parameter : parameters) {
        names.emplace(parameter, store.variable(parameter.type(), names.size()));
    }
    try {
        const Term call = logic::apply(function, parameters);
        const Ref left = store.from_term(call, names);
        Literals accepted =
            Clause({{store.from_term(function.accepts(parameters), names), true}}).literals;
        if (function.has_body) {
            head.definition.push_back({left, store.from_term(function.body, names), accepted});
        }
        if (const Term typed = function.yields(call, parameters); !typed.is(logic::Op::True)) {
            accepted.push_back({store.from_term(typed, names), false});
            lemmas_.push_back({.clause = Clause(accepted), .is_given = true, .typed_call = left});
        }
    } catch (const NotFirstOrder&) {
        head.is_constrained = true;
    }
}

/// An axiom that looks like a case of a functional program is taken as one.
bool Theory::defines(const Lemma& axiom) {
    if (axiom.clause.literals.empty()) {
        return false;
    }
    Literals conditions = axiom.clause.literals;
    const auto [atom, holds] = conditions.back();
    conditions.pop_back();
    std::vector<Equation> readings{{atom, store.truth(!holds), conditions, &axiom}};
    if (atom->is(Kind::Equal) && !holds) {
        readings = {{atom->at(0), atom->at(1), conditions, &axiom},
                    {atom->at(1), atom->at(0), conditions, &axiom}};
    }
    const auto reading = std::ranges::find_if(readings, fits_definition);
    if (reading != readings.end()) {
        reading->left->head->definition.push_back(*reading);
    }
    return reading != readings.end();
}

// A lemma is then read from left to right as one would write it: it takes a function to those that
// it is defined by, a loop to the recursion that it computes, and a measure into a sum.
void Theory::order_functions() {
    constexpr int above_loops = 5;
    std::set<const Head*> met;
    for (const Literal literal : goal.literals) {
        for (const Ref call : calls_in(literal.atom)) {
            add_reached(call->head, met, functions);
        }
    }
    std::vector<Head*> all = functions;
    for (Head* head : store.calls()) {
        add_reached(head, met, all);
    }
    for (Head* head : all) {
        std::set<const Head*> below;
        std::vector<Head*> unused;
        for (Head* callee : callees_of(*head)) {
            head->precedence =
                std::max(head->precedence, callee == head ? 0 : callee->precedence + 2);
            add_reached(callee, below, unused);
        }
        store.spend(below.size());
        head->is_recursive = below.contains(head);
        head->precedence +=
            (accumulates(*head) ? above_loops : 0) +
            (std::ranges::count(head->arguments, head->type) == std::ssize(head->arguments) ? 0
                                                                                            : 1);
    }
    // What a `lambda` calls is reached by way of the axiom that applies it.
    for (const Lemma& lemma : lemmas_) {
        const Ref atom =
            lemma.clause.literals.empty() ? store.truth(true) : lemma.clause.literals.back().atom;
        const Refs sides = atom->is(Kind::Equal) ? calls_in(atom->at(0)) : Refs();
        if (sides.size() > 1 &&
            std::ranges::all_of(sides, [](Ref call) { return call->head->definition.empty(); })) {
            sides[0]->head->precedence = INT16_MAX;
            sides[1]->head->is_inert = sides[1]->type().is(logic::TypeKind::Declared);
            for (const Ref call : calls_in(atom->at(1))) {
                std::set<const Head*> known(functions.begin(), functions.end());
                std::vector<Head*> more;
                add_reached(call->head, known, more);
                functions.insert_range(functions.begin(), more);
            }
        }
    }
}

void Theory::use(const Lemma& lemma, const Bindings& values) {
    if (lemma.typed_call != nullptr) {
        uses.push_back({Use::Sort::Unfolding, store.substitute(lemma.typed_call, values)});
        return;
    }
    Refs listed;
    for (const Ref variable : lemma.clause.variables) {
        listed.push_back(store.substitute(variable, values));
    }
    uses.push_back({Use::Sort::Instance, store.list(listed), &lemma});
}

void Theory::forget_uses_after(std::size_t count) {
    uses.resize(count);
    ++generation_;
}

Lemma& Theory::draft(Clause clause) {
    Lemma& lemma = lemmas_.emplace_back(std::move(clause));
    for (const Literal literal : lemma.clause.literals) {
        add_triggers(literal.atom, lemma.triggers);
    }
    return lemma;
}

void Theory::admit(Lemma& lemma) {
    lemma.number = ++admitted_;
    ++generation_;
    for (const Literal literal : lemma.clause.literals) {
        add_triggers(literal.atom, lemma.triggers);
    }
    if (!add_rule(lemma) && !lemma.triggers.empty()) {
        implications_.push_back(&lemma);
    }
}

bool Theory::add_rule(const Lemma& lemma) {
    if (lemma.clause.literals.size() != 1) {
        return false;
    }
    const auto add = [&](Ref left, Ref right, bool is_ordered) {
        const bool fits =
            (left->is(Kind::Call) || left->is(Kind::Size)) && has_variables_of(left, right);
        if (fits) {
            left->head->rules.push_back({left, right, {}, &lemma, is_ordered});
        }
        return fits;
    };
    const auto [atom, holds] = lemma.clause.literals[0];
    if (!atom->is(Kind::Equal) || holds) {
        return add(atom, store.truth(!holds), false);
    }
    const Ref left = atom->at(0);
    const Ref right = atom->at(1);
    if (right == store.numeral(0) && !lemma.is_given) {
        const std::optional<Equation> solved = Sum::of(left).solved(store, Variables::Unknown);
        return solved && add(solved->left, solved->right, false);
    }
    if (is_greater(left, right, Variables::Unknown)) {
        return add(left, right, false);
    }
    if (is_greater(right, left, Variables::Unknown)) {
        return add(right, left, false);
    }
    const bool forwards = add(left, right, true);
    return add(right, left, true) && forwards;
}

} // namespace uriel::obligations::inductive
