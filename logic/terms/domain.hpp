#pragma once

#include "logic/terms/term.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace uriel::logic {

struct DataDeclaration;

/// A type as users declare it: a `Type` with the constraints of `N`, `array[n]` and subset types,
/// however deeply they are nested.
class Domain {
public:
    Domain() = default;
    /// Every value of the type.
    explicit Domain(Type type);
    static Domain natural();
    /// Without a length, `array of T`.
    static Domain array(Domain element, std::optional<Term> length);

    /// `seq of T`, which differs from `array of T` only in how it is printed.
    static Domain sequence(Domain element);
    static Domain finite_set(Domain element);
    static Domain bag(Domain element);
    static Domain map(Domain key, Domain value);
    /// Of two parts or more.
    static Domain tuple(std::vector<Domain> parts);
    /// A domain for each of the declaration's parameters.
    static Domain data(std::shared_ptr<const DataDeclaration> declaration,
                       std::vector<Domain> arguments);
    /// The members of `base` of which the predicate holds; its bound variable 0 is the member.
    static Domain subset(Domain base, std::string name, Term predicate);
    /// `Int8` to `Int64`, `UInt8` to `UInt64`, `Char` and `String`.
    static std::optional<Domain> built_in(std::string_view name);

    /// The same values, printed under this name.
    [[nodiscard]] Domain named(std::string name) const;
    /// With domains put for declared types.
    [[nodiscard]] Domain substituted(std::span<const Type> from, std::span<const Domain> to) const;
    /// With each array length and each subset's predicate changed. Predicates have a loose
    /// variable.
    [[nodiscard]] Domain with_terms(const std::function<Term(Term)>& change) const;

    /// Of an alias or a subset type; else empty.
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool is_sequence() const { return is_sequence_; }
    /// Of a subset type, with those of the subset types that it is made from.
    [[nodiscard]] const std::optional<Term>& predicate() const { return predicate_; }
    /// One for each of the type's parts; but of a declared datatype, for each declared parameter.
    [[nodiscard]] const std::vector<Domain>& parts() const { return element_; }
    /// Of a datatype, a record or a tuple: the domains of the fields of one constructor.
    [[nodiscard]] std::vector<Domain> fields(std::size_t constructor) const;

    [[nodiscard]] Type type() const { return type_; }
    [[nodiscard]] bool is_natural() const { return natural_; }
    [[nodiscard]] const std::optional<Term>& length() const { return length_; }
    [[nodiscard]] const Domain& element() const { return element_.at(0); }

    /// False only where it has every value of its type.
    [[nodiscard]] bool is_constrained() const;
    /// The formula that says that the value lies in the domain; `true` when every value does.
    [[nodiscard]] Term contains(Term value) const;

    bool operator==(const Domain& other) const;

private:
    Domain(Type type, std::vector<Domain> parts);
    /// A datatype's, without the predicate of a subset type.
    [[nodiscard]] Domain bare() const;
    [[nodiscard]] Term contains_parts(Term value) const;

    Type type_;
    bool natural_ = false;
    std::optional<Term> length_;
    std::vector<Domain> element_; // the parts
    std::string name_;
    bool is_sequence_ = false;
    std::optional<Term> predicate_;
    std::shared_ptr<const DataDeclaration> declaration_;
};

struct Declaration {
    Term name; ///< a `Variable` or a `Constant`
    Domain domain;

    bool operator==(const Declaration& other) const = default;
};

} // namespace uriel::logic
