// Types are found in two passes. Unification guesses each name's shape and never objects; then
// the terms are typed from their leaves, which widens integers to reals and finds the errors.
#include "engine/lucid/check/draft.hpp"
#include "engine/syntax/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/operator_table.hpp"

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using logic::Term;
using logic::Type;
using logic::TypeKind;
using syntax::Error;

constexpr int deepest_guess = 8;

/// What is known of the types of some occurrences and names. All numbers have the kind `Int`.
struct Shape {
    std::size_t leader = 0;
    std::optional<TypeKind> kind;
    std::optional<Type> exact;
    std::optional<std::size_t> element;
    bool meets_real = false;
    bool must_be_whole = false;
};

class Guesser {
public:
    explicit Guesser(const Draft& draft) : draft_(draft) {
        while (shapes_.size() < draft.occurrences.size() + draft.names.size()) {
            fresh({});
        }
        // What operators give comes before what they take, so that a misuse is blamed on the use.
        for (std::size_t name = 0; name < draft.names.size(); ++name) {
            define(name);
        }
        for (std::size_t at = 0; at < draft.occurrences.size(); ++at) {
            give(at);
        }
        for (std::size_t at = 0; at < draft.occurrences.size(); ++at) {
            take(at);
        }
        for (const DraftStatement& statement : draft.statements) {
            if (!statement.defines) {
                unify(statement.term, of(Type::boolean()));
            }
            if (statement.variant) {
                unify(*statement.variant, whole());
            }
        }
    }

    /// Only an input starts as a real: any other name becomes one if its definition is.
    Type of_name(std::size_t name) {
        const Name& named = draft_.names[name];
        const Type type = named.declared ? named.declared->type() : guess(shape_of_name(name), 0);
        return type.is_numeric() && !named.is_input() ? Type::integer() : type;
    }

    Type of_undefined(std::size_t occurrence) {
        const Type type = guess(occurrence, 0);
        return type.is_numeric() ? Type::integer() : type;
    }

private:
    [[nodiscard]] std::size_t shape_of_name(std::size_t name) const {
        return draft_.occurrences.size() + name;
    }

    std::size_t fresh(Shape shape) {
        shape.leader = shapes_.size();
        shapes_.push_back(shape);
        return shape.leader;
    }

    std::size_t number() { return fresh({.kind = TypeKind::Int}); }
    std::size_t whole() { return fresh({.kind = TypeKind::Int, .must_be_whole = true}); }

    std::size_t of(Type type) {
        if (type.is_numeric()) {
            return fresh({.kind = TypeKind::Int, .meets_real = type.is(TypeKind::Real)});
        }
        const bool holds = type.is(TypeKind::Array) || type.is(TypeKind::Bag);
        return fresh({.kind = type.kind(),
                      .exact = type,
                      .element = holds ? std::optional(of(type.element())) : std::nullopt});
    }

    std::size_t leader(std::size_t shape) {
        while (shapes_[shape].leader != shape) {
            shape = shapes_[shape].leader = shapes_[shapes_[shape].leader].leader;
        }
        return shape;
    }

    void unify(std::size_t left, std::size_t right) {
        Shape& kept = shapes_[leader(left)];
        Shape& merged = shapes_[leader(right)];
        if (&kept == &merged || (kept.kind && merged.kind && kept.kind != merged.kind)) {
            return;
        }
        merged.leader = kept.leader;
        kept.kind = kept.kind ? kept.kind : merged.kind;
        kept.exact = kept.exact ? kept.exact : merged.exact;
        kept.meets_real = kept.meets_real || merged.meets_real;
        kept.must_be_whole = kept.must_be_whole || merged.must_be_whole;
        if (kept.element && merged.element) {
            unify(*kept.element, *merged.element);
        }
        kept.element = kept.element ? kept.element : merged.element;
    }

    Type guess(std::size_t of_shape, int depth) {
        const Shape shape = shapes_[leader(of_shape)];
        if (shape.exact) {
            return *shape.exact;
        }
        if (shape.element && depth < deepest_guess) {
            const Type element = guess(*shape.element, depth + 1);
            return shape.kind == TypeKind::Bag ? Type::bag(element) : Type::array(element);
        }
        return shape.meets_real && !shape.must_be_whole ? Type::real() : Type::integer();
    }

    void define(std::size_t name) {
        if (const std::optional<logic::Domain>& declared = draft_.names[name].declared) {
            unify(shape_of_name(name), of(declared->type()));
        }
        for (const std::size_t equation : draft_.names[name].equations) {
            unify(shape_of_name(name), draft_.statements[equation].term);
        }
    }

    void give(std::size_t at) {
        const Occurrence& use = draft_.occurrences[at];
        switch (use.form) {
        case Form::Undefined: return;
        case Form::Value: return unify(at, of(use.term.type()));
        case Form::Variable: return unify(at, shape_of_name(use.name));
        case Form::Strict: return unify(at, result_of(use));
        case Form::If: return unify(at, use.operands[1]);
        case Form::Binder:
            if (use.op == Op::BagOf) {
                return unify(at, fresh({.kind = TypeKind::Bag, .element = use.operands[1]}));
            }
            return unify(at, family_of(use.op) == logic::Family::Quantifier ? of(Type::boolean())
                                                                            : number());
        case Form::First:
        case Form::Next:
        case Form::Latest:
        case Form::Asa:
        case Form::Fby: return unify(at, use.operands[0]);
        default: return unify(at, of(Type::boolean()));
        }
    }

    std::size_t result_of(const Occurrence& use) {
        switch (use.op) {
        case Op::Apply: return of(use.function->result.type());
        case Op::Divide: return of(Type::real());
        case Op::Select: return fresh({});
        case Op::Store: return use.operands[0];
        case Op::BagLiteral: return fresh({.kind = TypeKind::Bag, .element = use.operands[0]});
        default: return logic::gives_truth(use.op) ? of(Type::boolean()) : number();
        }
    }

    void take(std::size_t at) {
        const Occurrence& use = draft_.occurrences[at];
        const std::vector<std::size_t>& operands = use.operands;
        switch (use.form) {
        case Form::Strict: return take_strictly(at, use);
        case Form::Same:
        case Form::Fby: return unify(operands[0], operands[1]);
        case Form::Asa: return unify(operands[1], of(Type::boolean()));
        case Form::If:
            unify(operands[1], operands[2]);
            return unify(operands[0], of(Type::boolean()));
        case Form::Binder:
            if (use.op != Op::BagOf) {
                unify(at, operands[1]);
            }
            return unify(operands[0], of(Type::boolean()));
        default:
            for (const std::size_t operand : operands) {
                unify(at, operand);
            }
        }
    }

    void take_strictly(std::size_t at, const Occurrence& use) {
        const std::vector<std::size_t>& operands = use.operands;
        switch (use.op) {
        case Op::True: return;
        case Op::Apply: return take_arguments(use);
        case Op::Power: unify(at, operands[0]); return unify(operands[1], whole());
        case Op::Floor: return unify(operands[0], of(Type::real()));
        case Op::Length:
            return unify(operands[0], fresh({.kind = TypeKind::Array, .element = fresh({})}));
        case Op::Select:
        case Op::Store: {
            const std::size_t element = use.op == Op::Select ? at : operands[2];
            unify(operands[0], fresh({.kind = TypeKind::Array, .element = element}));
            return unify(operands[1], whole());
        }
        default: break;
        }
        std::size_t common = use.op == Op::Eq || use.op == Op::BagLiteral ? operands[0] : at;
        if (use.op == Op::Div || use.op == Op::Mod) {
            common = whole();
        } else if (family_of(use.op) == logic::Family::Order) {
            common = number();
        }
        for (const std::size_t operand : operands) {
            unify(common, operand);
        }
    }

    void take_arguments(const Occurrence& use) {
        const std::vector<logic::Declaration>& parameters = use.function->parameters;
        for (std::size_t i = 0; i < std::min(parameters.size(), use.operands.size()); ++i) {
            const Type type = parameters[i].name.type();
            unify(use.operands[i], type.is(TypeKind::Int) ? whole() : of(type));
        }
    }

    const Draft& draft_;
    std::vector<Shape> shapes_;
};

void expect_truth(Type type, std::string_view what) {
    if (!type.is(TypeKind::Bool)) {
        throw logic::TypeError(fmt::format("{} is Bool, not {}", what, type.to_string()));
    }
}

Type joined(Type a, Type b, std::string_view what) {
    if (a != b && !(a.is_numeric() && b.is_numeric())) {
        throw logic::TypeError(
            fmt::format("{} have different types: {} and {}", what, a.to_string(), b.to_string()));
    }
    return a == b ? a : Type::real();
}

Type type_of(const Draft& draft, const Occurrence& use) {
    logic::Terms operands;
    for (const std::size_t operand : use.operands) {
        operands.push_back(placeholder(operands.size(), draft.occurrences[operand].type));
    }
    switch (use.form) {
    case Form::Value: return use.term.type();
    case Form::Undefined: return use.type;
    case Form::Variable: return draft.names[use.name].type;
    case Form::Strict: return apply_strict(use, operands).type();
    case Form::Not: return logic::make(Op::Not, operands).type();
    case Form::And: return logic::make(Op::And, operands).type();
    case Form::Or: return logic::make(Op::Or, operands).type();
    case Form::If: return logic::make(Op::Ite, operands).type();
    case Form::Same: return logic::make(Op::Eq, operands).type();
    case Form::Implies: return logic::make(Op::Implies, operands).type();
    case Form::Binder: return logic::bind(use.op, use.binds, operands[0], operands[1]).type();
    case Form::Fby: return joined(operands[0].type(), operands[1].type(), "the sides of `fby`");
    case Form::Asa: expect_truth(operands[1].type(), "the condition of `asa`"); break;
    case Form::Hitherto: expect_truth(operands[0].type(), "the operand of `hitherto`"); break;
    default: break;
    }
    return operands[0].type();
}

template <class Check> auto at_place(const syntax::Node& written, const Check& check) {
    try {
        return check();
    } catch (const logic::TypeError& error) {
        throw Error(written.place, error.what() + syntax::advice_on(written, error.what()));
    }
}

/// Whether a variable became a real.
bool widen(Draft& draft) {
    for (Occurrence& use : draft.occurrences) {
        use.type = at_place(*use.written, [&] { return type_of(draft, use); });
    }
    bool widened = false;
    for (Name& name : draft.names) {
        for (const std::size_t index : name.equations) {
            const DraftStatement& equation = draft.statements[index];
            const Type type = at_place(equation.written->term, [&] {
                return joined(name.type, draft.occurrences[equation.term].type,
                              fmt::format("`{}` and this value", name.spelling));
            });
            widened = widened || type != name.type;
            name.type = type;
        }
    }
    return widened;
}

void check_assertion(const Draft& draft, const DraftStatement& statement) {
    at_place(statement.written->term,
             [&] { expect_truth(draft.occurrences[statement.term].type, "an assertion"); });
    if (statement.variant && !draft.occurrences[*statement.variant].type.is(TypeKind::Int)) {
        throw Error(statement.written->variant.place,
                    "a variant is an integer, not " +
                        draft.occurrences[*statement.variant].type.to_string());
    }
}

} // namespace

Term apply_strict(const Occurrence& occurrence, const logic::Terms& operands) {
    if (occurrence.domain) {
        return occurrence.domain->contains(operands[0]);
    }
    return occurrence.function != nullptr ? logic::apply(*occurrence.function, operands)
                                          : logic::make(occurrence.op, operands);
}

void infer_types(Draft& draft) {
    Guesser guesser(draft);
    for (std::size_t name = 0; name < draft.names.size(); ++name) {
        draft.names[name].type = guesser.of_name(name);
    }
    for (std::size_t at = 0; at < draft.occurrences.size(); ++at) {
        if (draft.occurrences[at].form == Form::Undefined) {
            draft.occurrences[at].type = guesser.of_undefined(at);
        }
    }
    while (widen(draft)) {
    }
    for (const DraftStatement& statement : draft.statements) {
        if (!statement.defines) {
            check_assertion(draft, statement);
        }
    }
}

} // namespace uriel::engine::lucid
