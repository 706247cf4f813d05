// The laws of local variables and logical constants.
#include "engine/laws/calculus/families.hpp"
#include "engine/laws/calculus/interface.hpp"
#include "engine/laws/calculus/vocabulary.hpp"

#include <algorithm>

namespace uriel::engine::calculus {
namespace {

bool may_declare(Attempt& at, const Declarations& declarations) {
    return at.expects("something is declared", !declarations.empty()) &&
           at.needs("the name is new", first_taken(declarations, at.scope)) &&
           at.needs("no array's length mentions a variable of the frame",
                    first_in_lengths(declarations, at.focus.frame()));
}

Refined introduce_variables(Attempt& at) {
    const Program& s = at.focus;
    const auto& locals = at.get<Declarations>(0);
    if (!may_declare(at, locals)) {
        return {};
    }
    at.owe(s.pre(), declaration_duties(locals, at.scope));
    for (const logic::Declaration& local : locals) {
        at.executes(lengths_of(local.domain));
    }
    return Program::var_block(
        locals, at.specification(joined(s.frame(), names_of(locals)), s.pre(), s.post()), at.line);
}

/// A ghost is a variable like any other to the calculus; `ghost_fault` keeps it out of the code.
Refined introduce_ghosts(Attempt& at) {
    const Refined block = introduce_variables(at);
    return block ? Refined(Program::ghost_block(block->declarations(), block->body(), at.line))
                 : block;
}

Refined introduce_constants(Attempt& at) {
    const Program& s = at.focus;
    const auto& constants = at.get<Declarations>(0);
    const Term pre = at.get<Term>(1);
    if (!may_declare(at, constants)) {
        return {};
    }
    at.owe("the logical constant has a value", s.pre(),
           logic::bind(Op::Exists, names_of(constants), lie_in_their_types(constants), pre));
    return block_of_constants(at, constants, pre, at.specification(s.frame(), pre, s.post()));
}

Refined fix_initial_value(Attempt& at) {
    const Program& s = at.focus;
    const auto& constants = at.get<Declarations>(0);
    const auto& values = at.get<Terms>(1);
    if (!at.expects("there is one value for each constant", constants.size() == values.size()) ||
        !may_declare(at, constants)) {
        return {};
    }
    Term pre = s.pre();
    for (std::size_t position = 0; position < values.size(); ++position) {
        const logic::Declaration& constant = constants[position];
        const Term value = logic::coerce(values[position], constant.name.type());
        at.owe("the value lies in the constant's type", s.pre(),
               fits(value, constant.domain, at.scope));
        pre = both(pre, logic::equal(constant.name, value));
    }
    return block_of_constants(at, constants, pre, at.specification(s.frame(), pre, s.post()));
}

Refined remove_constants(Attempt& at) {
    Declarations kept = at.focus.declarations();
    Terms removed;
    for (const std::string& name : at.get<Strings>(0)) {
        const auto constant = std::find_if(kept.begin(), kept.end(), [&](const auto& declaration) {
            return declaration.name.name() == name;
        });
        if (!at.expects("the block declares the constant",
                        constant == kept.end() ? std::optional(name) : std::nullopt)) {
            return {};
        }
        removed.push_back(constant->name);
        kept.erase(constant);
    }
    if (!at.needs("the constant no longer occurs",
                  first_inside(removed, free_names(at.focus.body())))) {
        return {};
    }
    // No later call may bring the constant back through a procedure's first specification.
    const Program body = reintroduced(at.focus.body(), [&](const Procedure& procedure) {
        return first_inside(removed, free_names(procedure.introduced)).has_value();
    });
    return kept.empty() ? body : Program::con_block(kept, body, at.focus.line());
}

} // namespace

std::vector<Law> block_laws() {
    using Kind = ArgumentKind;
    constexpr Form spec = Form::Specification;
    // clang-format off
    return {
        {"varInt", {}, {{"x : T", Kind::Declarations}}, spec,
         "Introduces local variables and adds them to the frame.", introduce_variables},
        {"ghostInt", {}, {{"x : T", Kind::Declarations}}, spec,
         "Introduces local ghosts, which are no part of the final program.", introduce_ghosts},
        {"conInt", {}, {{"c : T", Kind::Declarations}, {"P", Kind::Condition, 0}}, spec,
         "Introduces logical constants, with P as the new precondition.", introduce_constants},
        {"fixInitValue", {},
         {{.name = "c : T", .kind = Kind::Declarations, .typed_like = 1}, {"E", Kind::Expressions}},
         spec,
         "Introduces a logical constant for the initial value of E.", fix_initial_value},
        {"removeCon", {}, {{"c", Kind::OwnName}}, Form::ConBlock,
         "Removes a logical constant that no longer occurs.", remove_constants},
    };
    // clang-format on
}

} // namespace uriel::engine::calculus
