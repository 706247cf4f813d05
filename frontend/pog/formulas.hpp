#pragma once

#include "frontend/pog/type_table.hpp"
#include "logic/sets/operators.hpp"

#include <map>
#include <set>
#include <string>
#include <vector>

namespace uriel::frontend::pog {

/// Turns a file's predicates and expressions into terms. Throws a `Fault` on bad input.
class FormulaReader {
public:
    FormulaReader(Node root, const logic::sets::IntegerBounds& bounds);

    /// A `<Set>` is read as what it says about its set.
    logic::Term predicate(Node element);
    /// The `<Local_Hyp>` that a `<Ref_Hyp>` names.
    [[nodiscard]] logic::Term local_hypothesis(Node reference) const;

    std::map<std::string, logic::Term> local_hypotheses; ///< of the current group, by number
    /// The operators met that uriel has no theory of; each is read as an unknown function.
    std::set<std::string> unhandled;

private:
    using Reading = logic::Term (FormulaReader::*)(Node);

    logic::Term guarded(Node element, Reading reading);
    logic::Term expression(Node element);
    logic::Terms expressions(const std::vector<Node>& elements);
    logic::Term read_predicate(Node element);
    logic::Term read_expression(Node element);
    logic::Term connective(Node element);
    logic::Term comparison(Node element);
    logic::Term set_declaration(Node element);
    logic::Term identifier(Node element);
    logic::Term operation(Node element, std::size_t arity);
    logic::Term with_carrier(logic::Term closure) const;
    logic::Term unknown_operation(Node element, const std::string& op,
                                  const logic::Terms& operands);
    logic::Term binder(Node element);
    logic::Term fields(Node element);
    logic::Type type_of_name(Node element);

    Node root_;
    TypeTable types_;
    logic::sets::IntegerBounds bounds_;
    bool has_sets_of_integers_ = false;
    logic::Terms scope_; // the bound variables, innermost last
    int depth_ = 0;
};

} // namespace uriel::frontend::pog
