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
