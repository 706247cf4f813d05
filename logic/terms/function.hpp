#pragma once

#include "logic/terms/domain.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace uriel::logic {

/// A `function` or `predicate`. Outside its parameters' domains its value is unspecified. The body
/// mentions only parameters, constants, earlier functions and the function itself.
struct Function {
    std::string name;
    std::vector<Declaration> parameters;
    Domain result;
    Term body;
    std::optional<Term> measure;
    /// Tells apart, in the hashes of terms, many functions of one name. Set it before any is made.
    std::size_t tag = 0;

    /// False where only its type is known of it. `body` is then a symbol of the parameters.
    bool has_body = true;
    /// The logic's own, such as membership of `Tree[N]`: it owes nothing, and has no `Fact`.
    bool is_intrinsic = false;
    /// All the functions of its `mutual`, itself included; else empty. Their measures are compared
    /// with each other's.
    std::vector<const Function*> group;
    /// Of a generic function: declared types, which `call` infers at each use.
    std::vector<Type> type_parameters;
    /// While its body, or that of one in its group, is being read: it has no other instances yet.
    bool is_open = false;
    /// Of an instance of a generic function: that function, and the types put for its parameters.
    /// The generic function's definition is the instance's too.
    const Function* generic = nullptr;
    std::vector<Type> type_arguments;

    [[nodiscard]] const Function& origin() const { return generic != nullptr ? *generic : *this; }

    /// Lives as long as the terms that apply it. Set `body` and `measure` before it is shared.
    static Function& declare(std::string name, std::vector<Declaration> parameters, Domain result);

    [[nodiscard]] bool is_recursive() const;
    [[nodiscard]] Terms parameter_names() const;
    /// A term over the parameters (the body, the measure), with the arguments put for them.
    [[nodiscard]] Term at(Term term, std::span<const Term> arguments) const;
    /// The formula that says that the arguments lie in the parameters' domains.
    [[nodiscard]] Term accepts(std::span<const Term> arguments) const;
    /// The formula that says that the value lies in the result's domain, for those arguments.
    [[nodiscard]] Term yields(Term value, std::span<const Term> arguments) const;
};

} // namespace uriel::logic
