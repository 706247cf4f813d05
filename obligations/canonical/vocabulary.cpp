#include "obligations/canonical/vocabulary.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

/// The body and the types, with placeholders for the parameters.
Terms parts_of(const Function& function) {
    Terms placeholders;
    for (const Declaration& parameter : function.parameters) {
        placeholders.push_back(bound(0, parameter.name.type()));
    }
    const Terms names = function.parameter_names();
    Terms parts{function.body, function.accepts(names),
                function.yields(bound(0, function.result.type()), names)};
    for (Term& part : parts) {
        part = function.at(part, placeholders);
    }
    return parts;
}

} // namespace

void Vocabulary::add(Term formula) {
    logic::visit(formula, [&](Term part) {
        add_part(part);
        return true;
    });
}

void Vocabulary::add_type(Type type) {
    if (type.is(TypeKind::Declared) && open.insert(bound(0, type)).second) {
        types.push_back(type);
    }
    for (const Type part : type.parts()) {
        add_type(part);
    }
}

void Vocabulary::add_part(Term part) {
    add_type(part.type());
    if (part.is_name() || part.is(Op::Symbol)) {
        open.insert(part.is_name() ? part : symbol(part.name(), {}, part.type()));
    } else if (part.is(Op::Apply) && functions.insert(&part.function()).second) {
        for (const Term inner : parts_of(part.function())) {
            add(inner);
        }
        // Definitions and lemmas are found by the generic function, and those of a group go
        // together.
        functions.insert(&part.function().origin());
        for (const Function* member : part.function().group) {
            Terms placeholders;
            for (const Declaration& parameter : member->parameters) {
                placeholders.push_back(bound(0, parameter.name.type()));
            }
            add_part(logic::apply(*member, placeholders));
        }
    } else if (part.is_binder()) {
        for (const Binding& binding : part.bindings()) {
            add_type(binding.type);
        }
    }
    if (part.is_fold() || part.is(Op::BagLiteral)) {
        theories.insert(Op::Sum);
    } else if (part.is(Op::Select) || part.is(Op::SetOperator) || part.is(Op::Data)) {
        theories.insert(part.op());
    } else if (part.is(Op::Div) || part.is(Op::Mod) || part.is(Op::Divide) || part.is(Op::Power) ||
               (part.is(Op::Mul) && !part[0].is(Op::Numeral) && !part[1].is(Op::Numeral))) {
        theories.insert(Op::Mul);
    }
}

Terms names_reached(std::span<const Term> terms) {
    Terms all(terms.begin(), terms.end());
    for (const Function* function : functions_reached(terms)) {
        const Terms parts = parts_of(*function);
        all.insert(all.end(), parts.begin(), parts.end());
    }
    return free_names(all);
}

} // namespace uriel::obligations
