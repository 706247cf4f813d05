#include "engine/program/declared.hpp"
#include "engine/program/rules.hpp"
#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/elaborator.hpp"
#include "engine/syntax/holes.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::syntax {

using logic::Term;
using logic::Terms;
using logic::Type;

namespace {

/// A variable is known by its name alone, so a block that declares it again would capture it in a
/// `let` from outside.
void refuse_capture(const Node& node, const Names& names, const Scope& outer, const Scope& inner) {
    const bool is_free_name =
        (node.is(Kind::Name) || node.is(Kind::Apply)) && inner.find(node.text) == nullptr;
    const Symbol* symbol = is_free_name ? names.find(Space::Value, node.text) : nullptr;
    if (const auto* let = symbol != nullptr ? symbol->as<Abbreviation>() : nullptr) {
        for (const Term name : logic::free_names(let->term)) {
            const Meaning* meant = name.index() == 0 ? outer.find(name.name()) : nullptr;
            if (meant != nullptr && meant->depth != inner.find(name.name())->depth) {
                throw Error(node.place,
                            fmt::format("`{}` speaks of the outer `{}`, which is hidden here: give "
                                        "the inner one another name",
                                        node.text, name.name()));
            }
        }
    }
    for (const Node& child : node.children) {
        refuse_capture(child, names, outer, inner);
    }
}

} // namespace

Program Elaborator::program(const Value& value) {
    const Value resolved = resolve(value);
    if (const auto* matched = resolved.as<Program>()) {
        return *matched;
    }
    if (const auto* variable = resolved.as<Angelic>()) {
        throw Unchosen{*variable};
    }
    if (const auto* list = resolved.as<Values>(); list != nullptr && list->size() == 1) {
        return program((*list)[0]);
    }
    const auto* written = resolved.as<Text>();
    if (written == nullptr) {
        mismatch(resolved, "a program");
    }
    const Descent descent(*this, *written->node);
    try {
        return statement(*written->node, written->bindings);
    } catch (const logic::TypeError& error) {
        throw Error(written->node->place, error.what());
    }
}

Program Elaborator::program_in(Scope scope, const Node& node, const Bindings& bindings) {
    refuse_capture(node, names_, scope_, scope);
    std::swap(scope, scope_);
    Program result = program(text(node, bindings));
    scope_ = std::move(scope);
    return result;
}

Term Elaborator::condition(const Node& node, const Bindings& bindings) {
    return term(text(node, bindings), Type::boolean(), false);
}

Program Elaborator::statement(const Node& node, const Bindings& bindings) {
    const int line = node.place.line;
    switch (node.kind) {
    case Kind::Name:
    case Kind::Apply: return named_statement(node, bindings);
    case Kind::Specification: return specification(node, bindings);
    case Kind::Choose: return choice(node, bindings);
    case Kind::Assertion: {
        const Term claim = term(text(node[0], bindings), Type::boolean(), true);
        return Program::assertion(claim, proof(node[1], {&node[0], claim}, bindings), line);
    }
    case Kind::Literal:
        if (!may_be_assumption(node)) {
            break;
        }
        [[fallthrough]];
    case Kind::Assumption: return Program::assumption(condition(node[0], bindings), line);
    case Kind::List: // as an argument, `[post]` reads as a list
        if (node.children.size() != 1) {
            break;
        }
        [[fallthrough]];
    case Kind::Coercion:
        return Program::coercion(term(text(node[0], bindings), Type::boolean(), true), line);
    case Kind::Assignment: return assignment(text(node[0], bindings), text(node[1], bindings));
    case Kind::Sequence: {
        std::vector<Program> parts;
        for (const Node& part : node.children) {
            parts.push_back(program(text(part, bindings)));
        }
        return Program::sequence(std::move(parts));
    }
    case Kind::Alternation:
    case Kind::Iteration: return guarded_commands(node, bindings);
    case Kind::Conditional: {
        const Term test = condition(node[0], bindings);
        const std::size_t named = invariants_.size();
        const auto branch = [&](const Node& written) {
            Program made =
                written.present() ? program(text(written, bindings)) : Program::skip(line);
            invariants_.resize(named);
            return made;
        };
        Program then = branch(node[1]);
        return Program::if_then_else(test, std::move(then), branch(node[2]), line);
    }
    case Kind::Block: {
        const Declarations locals = declarations(text(node[0], bindings));
        check_initial_clash(locals, node[0].place);
        if (node.text == "var") {
            return Program::var_block(
                locals, program_in(scope_.with_variables(locals), node[1], bindings), line);
        }
        if (node.text == "ghost var") {
            return Program::ghost_block(
                locals, program_in(scope_.with_ghosts(locals), node[1], bindings), line);
        }
        return Program::con_block(
            locals, program_in(scope_.with_logical_constants(locals), node[1], bindings), line);
    }
    case Kind::Procedure: return procedure(node, bindings);
    case Kind::Parameterised: return parameterised(node, bindings);
    default: break;
    }
    mismatch(text(node, bindings), "a program");
}

void Elaborator::check_initial_clash(const Declarations& declared, Place place) const {
    const auto is_taken = [&](const std::string& spelling) {
        const Meaning* outer = scope_.find(spelling);
        return (outer != nullptr && outer->role != Role::Procedure) ||
               std::ranges::any_of(declared, [&](const logic::Declaration& each) {
                   return each.name.name() == spelling;
               });
    };
    for (const logic::Declaration& each : declared) {
        const std::string& own = each.name.name();
        const std::string stem = own.substr(0, own.size() - 1);
        const bool is_initial = own.ends_with('0') && is_taken(stem);
        if (is_initial || is_taken(own + "0")) {
            throw Error(place, fmt::format("`{0}` and `{0}0` cannot both be declared, since `{0}0` "
                                           "is the initial value of `{0}`",
                                           is_initial ? stem : own));
        }
    }
}

Program Elaborator::named_statement(const Node& node, const Bindings& bindings) {
    const int line = node.place.line;
    if (node.is(Kind::Name, "skip") || node.is(Kind::Name, "abort")) {
        return node.text == "skip" ? Program::skip(line) : Program::abort(line);
    }
    const Value* bound = bindings.find(node.text);
    const std::string called = bound != nullptr ? spelling(*bound) : node.text;
    const Meaning* meaning = scope_.find(called);
    const bool is_local = meaning != nullptr && meaning->role == Role::Procedure;
    if (const Symbol* item = names_.find(Space::Procedure, called); is_local || item != nullptr) {
        if (!is_local && item->as<ProcedurePtr>() == nullptr) {
            throw Undetermined();
        }
        if (!is_local && references_ != nullptr) {
            Place head = node.place;
            head.end = head.begin + static_cast<std::uint32_t>(node.text.size());
            references_->push_back({head, item->place, description_of(**item->as<ProcedurePtr>())});
        }
        return call(is_local ? meaning->procedure : *item->as<ProcedurePtr>(), node, bindings);
    }
    const Symbol* symbol = names_.find(Space::Value, called);
    if (symbol != nullptr && symbol->as<Undetermined>() != nullptr) {
        throw Undetermined();
    }
    if (symbol != nullptr && symbol->as<Command>() != nullptr && node.is(Kind::Name)) {
        return Program::command(called, line);
    }
    if (meaning != nullptr || symbol != nullptr) {
        throw Error(node.place,
                    fmt::format("expected a program, but `{}` is no procedure", called));
    }
    std::vector<std::string> known = {"skip", "abort"};
    for (const Meaning* each : scope_.visible()) {
        if (each->role == Role::Procedure) {
            known.push_back(each->name);
        }
    }
    known.append_range(names_.all(Space::Procedure));
    for (const std::string& each : names_.all(Space::Value)) {
        const Symbol& other = *names_.find(Space::Value, each);
        if (other.as<Command>() != nullptr || other.as<Undetermined>() != nullptr) {
            known.push_back(each);
        }
    }
    throw Error(node.place, unknown("procedure", called, known));
}

Program Elaborator::call(ProcedurePtr callee, const Node& node, const Bindings& bindings) {
    // An argument such as `[]` has its parameter's type.
    const auto arguments = [&](const auto& elaborated) {
        Terms actuals;
        const Terms formals = names_of(declarations_of(callee->parameters));
        for (const Node& child : node.children) {
            const Terms next =
                actuals.size() < formals.size() ? Terms{formals[actuals.size()]} : Terms();
            for (const Value& member : one_for_each(next, text(child, bindings))) {
                actuals.push_back(elaborated(member, actuals.size() < formals.size()
                                                         ? formals[actuals.size()].type()
                                                         : Type()));
            }
        }
        return actuals;
    };
    if (callee->origin && !callee->origin->type_parameters.empty()) {
        const Terms drafts = arguments([&](const Value& given, Type type) {
            return shaped(given, type.is(logic::TypeKind::Declared) ? Type::array(type) : type);
        });
        callee = callee_of(callee->name, drafts, scope_);
    }
    if (const auto reason = callee->origin ? why_not_callable(*callee, scope_) : std::nullopt) {
        throw Error(node.place, *reason);
    }
    const Terms actuals = arguments([&](const Value& given, Type type) {
        return term(given, type.is_scalar() ? std::nullopt : std::optional(type), false);
    });
    if (const auto fault =
            callee->origin ? fault_in_arguments(callee->parameters, actuals) : std::nullopt) {
        throw Error(node.place, fmt::format("in this call of `{}`, {}", node.text, *fault));
    }
    return Program::call(callee->name, actuals, node.place.line);
}

Program Elaborator::choice(const Node& node, const Bindings& bindings) {
    const Term target = term(text(node[0], bindings), std::nullopt, false);
    if (!variable_of(target).is(logic::Op::Variable)) {
        throw Unfit(node.place, fmt::format("`{}` is no variable, so it cannot be assigned",
                                            logic::to_string(variable_of(target))));
    }
    return Program::choice(target,
                           term(text(node[1], bindings), Type::finite_set(target.type()), false),
                           node.place.line);
}

Program Elaborator::specification(const Node& node, const Bindings& bindings) {
    const Terms frame = terms(text(node[0], bindings), false);
    const Term pre = node[1].present() ? condition(node[1], bindings) : Term();
    const Terms* outer = std::exchange(frame_, &frame);
    const Term post = term(text(node[2], bindings), Type::boolean(), true);
    frame_ = outer;
    for (const Term each : frame) {
        if (!each.is(logic::Op::Variable)) {
            throw Unfit(node[0].place,
                        fmt::format("`{}` is no variable, so it cannot be in a frame",
                                    logic::to_string(each)));
        }
    }
    return Program::specification(frame, pre, post, node.place.line);
}

Program Elaborator::assignment(const Value& targets, const Value& values) {
    const Place place = place_of(targets);
    Terms left = terms(targets, false);
    const Values given = one_for_each(left, values);
    if (left.size() != given.size()) {
        throw Error(place, fmt::format("this assignment has {} variable{} and {} value{}",
                                       left.size(), left.size() == 1 ? "" : "s", given.size(),
                                       given.size() == 1 ? "" : "s"));
    }
    Terms right;
    for (std::size_t i = 0; i < left.size(); ++i) {
        right.push_back(term(given[i], left[i].type(), false));
    }
    for (const Term target : left) {
        if (!variable_of(target).is(logic::Op::Variable)) {
            throw Unfit(place, fmt::format("`{}` is no variable, so it cannot be assigned",
                                           logic::to_string(variable_of(target))));
        }
    }
    if (left.empty()) {
        throw Unfit(place, "this assignment has no variable");
    }
    return Program::assignment(std::move(left), std::move(right), place.line);
}

LoopAnnotation Elaborator::annotation(const Node& loop, const Bindings& bindings) {
    LoopAnnotation made;
    if (loop[0].is(Kind::Clauses)) {
        for (const Node& clause : loop[0].children) {
            const Term formula = term(text(clause[0], bindings), Type::boolean(), true);
            made.clauses.push_back({clause.text, formula, clause.place.line});
            made.invariant = logic::both(made.invariant.value_or(Term()), formula);
        }
    } else if (loop[0].present()) {
        made.invariant = term(text(loop[0], bindings), Type::boolean(), true);
    }
    if (loop[1].present()) {
        made.variant = measure(text(loop[1], bindings));
    }
    const auto missing = [&](HoleKind kind, Purpose purpose, Type type) -> std::optional<Term> {
        Place start = loop.place;
        start.end = start.begin;
        Site& site = holes_->meet(kind, start);
        if (site.filling) {
            return purpose == Purpose::Measure ? measure(text(*site.filling))
                                               : postcondition(*site.filling);
        }
        const Term open = holes_->open(site, purpose, scope_, type);
        return holes_->omits_open_annotations ? std::nullopt : std::optional(open);
    };
    if (needs_invariants_ && !made.invariant) {
        made.invariant = missing(HoleKind::Invariant, Purpose::Specification, Type::boolean());
    }
    if (needs_variants_ && !made.variant) {
        made.variant = missing(HoleKind::Variant, Purpose::Measure, Type::integer());
    }
    return made;
}

Program Elaborator::guarded_commands(const Node& node, const Bindings& bindings) {
    const bool loops = node.is(Kind::Iteration);
    const LoopAnnotation given = loops ? annotation(node, bindings) : LoopAnnotation();
    // A loop's invariants can be cited within it and after it, to the end of the branch that it is
    // in.
    invariants_.append_range(given.clauses);
    const std::size_t named = invariants_.size();
    Terms guards;
    std::vector<Program> bodies;
    for (const Node& branch : std::span(node.children).subspan(loops ? 2 : 0)) {
        guards.push_back(condition(branch[0], bindings));
        bodies.push_back(program(text(branch[1], bindings)));
        invariants_.resize(named);
    }
    const int line = node.place.line;
    if (node.text == "while") {
        return Program::while_loop(guards[0], bodies[0], given, line);
    }
    return loops ? Program::iteration(std::move(guards), std::move(bodies), given, line)
                 : Program::alternation(std::move(guards), std::move(bodies), line);
}

Program Elaborator::procedure(const Node& node, const Bindings& bindings) {
    const Value* bound = bindings.find(node.text);
    Procedure header{.name = bound != nullptr ? spelling(*bound) : node.text,
                     .parameters = parameters(text(node[0], bindings))};
    const Declarations formals = declarations_of(header.parameters);
    check_initial_clash(formals, node[0].place);
    const Scope outer = scope_;
    Scope inner = outer.with_procedure(std::make_shared<const Procedure>(header), true);
    if (node[2].present()) {
        scope_ = inner;
        const Term variant = measure(text(node[3], bindings));
        header.variant =
            Variant{logic::variable(spelling(text(node[2], bindings)), variant.type()), variant};
        scope_ = outer;
        inner =
            inner.with_logical_constants({{header.variant->name, logic::Domain(variant.type())}});
    }
    header.introduced = program_in(inner, node[1], bindings);
    const auto declared_procedure = std::make_shared<const Procedure>(std::move(header));
    return Program::proc_block(
        declared_procedure, declared_procedure->introduced,
        program_in(outer.with_procedure(declared_procedure, false), node[4], bindings),
        node.place.line);
}

Program Elaborator::parameterised(const Node& node, const Bindings& bindings) {
    Parameters formals = parameters(text(node[0], bindings));
    const Declarations locals = declarations_of(formals);
    check_initial_clash(locals, node[0].place);
    Program body = program_in(scope_.with_variables(locals), node[1], bindings);
    Terms actuals;
    for (const Value& member : one_for_each(names_of(locals), text(node[2], bindings))) {
        const Type type =
            actuals.size() < locals.size() ? locals[actuals.size()].name.type() : Type();
        actuals.push_back(
            term(member, type.is_scalar() ? std::nullopt : std::optional(type), false));
    }
    return Program::parameterised(std::move(formals), std::move(body), std::move(actuals),
                                  node.place.line);
}

} // namespace uriel::engine::syntax
