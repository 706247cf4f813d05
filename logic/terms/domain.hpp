#pragma once

#include "logic/terms/term.hpp"

#include <optional>
#include <vector>

namespace uriel::logic {

/// A type as users declare it: a `Type` with the constraints of `N` and `array[n]`.
class Domain {
public:
    Domain() = default;
    /// Every value of the type.
    explicit Domain(Type type);
    static Domain natural();
    /// Without a length, `array of T`.
    static Domain array(Domain element, std::optional<Term> length);

    [[nodiscard]] Type type() const { return type_; }
    [[nodiscard]] bool is_natural() const { return natural_; }
    [[nodiscard]] const std::optional<Term>& length() const { return length_; }
    [[nodiscard]] const Domain& element() const { return element_.at(0); }

    /// The formula that says that the value lies in the domain; `true` when every value does.
    [[nodiscard]] Term contains(Term value) const;

    bool operator==(const Domain& other) const;

private:
    Type type_;
    bool natural_ = false;
    std::optional<Term> length_;
    std::vector<Domain> element_; // one, for an array
};

struct Declaration {
    Term name; ///< a `Variable` or a `Constant`
    Domain domain;

    bool operator==(const Declaration& other) const = default;
};

} // namespace uriel::logic
