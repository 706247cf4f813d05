// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/knowledge.hpp"
#include "codegen/lowering/shapes.hpp"
#include "logic/terms/function.hpp"

#include <map>
#include <unordered_map>

namespace uriel::codegen {

/// What a language offers that bears on lowering.
struct Dialect {
    bool has_machine_integers = true;
    /// Its own division rounds down, not towards 0.
    bool division_floors = false;
    bool has_parallel_assignment = false;
    /// A member of a tuple and a character of a string can be assigned.
    bool has_mutable_tuples = true;
    /// Assignment makes a second name for a value, not a copy.
    bool shares_values = false;
};

class Linker;

/// What all the routines of a unit share.
struct Context {
    Unit& unit;
    Shapes& shapes;
    Dialect dialect;
    obligations::Prover* prover = nullptr; ///< without one, declared types alone decide
    Linker* linker = nullptr;

    /// A function, for one way of holding its arguments.
    struct Instance {
        Routine* routine = nullptr;
        TypeArguments types;
    };
    std::multimap<const logic::Function*, Instance> instances;

    /// For code that is lowered only to learn from it.
    [[nodiscard]] Context for_trial() const { return {unit, shapes, dialect, nullptr, linker}; }
};

/// Turns terms into expressions. Each integer operation is done in a width that holds its operands
/// and its result, by the ranges of the declared types or else by a proof.
class TermLowering {
public:
    TermLowering(Context& context, Routine& routine, obligations::Prover* prover,
                 TypeArguments types = {})
        : context_(context), routine_(&routine), knowledge_(prover), types_(std::move(types)) {}

    Context& context() { return context_; }
    Knowledge& knowledge() { return knowledge_; }
    Routine& routine() { return *routine_; }
    /// For the type parameters of the generic code that is lowered.
    [[nodiscard]] const TypeArguments& types() const { return types_; }
    /// New variables belong to this routine from now on.
    void enter(Routine& routine) { routine_ = &routine; }

    /// A name for a new variable, unlike all that it has given or been given.
    logic::Term unique(logic::Term like);
    /// Makes the variable that the name will stand for.
    Variable* define(logic::Term name, std::string spelling, Shape shape);
    /// Null for a name that stands for none.
    [[nodiscard]] Variable* find(logic::Term name) const;

    /// The caller knows that an integer's value lies in `known`.
    Expression lower(logic::Term term, const Range& known = {});
    /// Of a term whose value is known to have room in the shape.
    Expression lower_as(logic::Term term, const Shape& shape);
    /// A variable or a part of one, to be stored into.
    Expression place(logic::Term target);
    /// A value of the domain: the one that the interpreter starts with. Nothing if none is found.
    std::optional<Expression> start_value(const logic::Domain& domain, const Shape& shape);

private:
    Expression by_operator(logic::Term term, const Range& known);
    Expression connective(logic::Term term);
    Expression relation(logic::Op op, logic::Term left, logic::Term right);
    Expression conditional(logic::Term term, const Range& known);
    Expression under(logic::Term condition, logic::Term term, const Range& known = {});
    Expression real_arithmetic(logic::Term term);
    Expression integer_arithmetic(logic::Term term, const Range& known);
    bool is_natural(logic::Term term, const Expression& lowered);
    Expression index(logic::Term term);

    // In data_expressions.cpp.
    Expression data(logic::Term term);
    Expression collection(logic::Term term);
    Expression construction(logic::Term term);
    Expression search(Operation operation, logic::Term collection, logic::Term item);
    Expression updated(logic::Term term);
    Expression reduction(logic::Term term);
    Shape shape_of_nothing(logic::Type type);

    // In folds.cpp and functions.cpp.
    class Fold;
    Expression fold(logic::Term binder);
    Expression application(logic::Term call);
    Routine& instantiate(const logic::Function& function, const logic::Terms& names,
                         const std::vector<Shape>& shapes, const TypeArguments& types);

    Context& context_;
    Routine* routine_;
    Knowledge knowledge_;
    std::unordered_map<logic::Term, Variable*> variables_;
    std::unordered_set<std::string> spellings_;
    TypeArguments types_;
};

/// The constants that the function's code reads, directly or through other functions.
logic::Terms constants_read_by(const logic::Function& function);

} // namespace uriel::codegen
