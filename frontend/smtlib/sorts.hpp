// Private to uriel: not installed.
#pragma once

#include "logic/terms/type.hpp"

#include <deque>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace uriel::frontend::smtlib {

struct SortNode;
/// Interned: equal sorts are one pointer.
using Sort = const SortNode*;
using Sorts = std::vector<Sort>;

/// What a sort's name stands for.
struct SortSymbol {
    enum class Kind : std::uint8_t {
        Basic,
        Declared,
        Parameter,
        Array,
        Function, ///< TIP's `=>`
        Data,
        Alias,
        Unhandled, ///< `name` is its theory's
    };
    struct Constructor {
        std::string name;
        std::vector<std::pair<std::string, Sort>> fields;
    };

    Kind kind = Kind::Declared;
    std::string name;
    std::size_t arity = 0;
    Sorts parameters; ///< of a datatype or an alias
    std::vector<Constructor> constructors;
    Sort alias = nullptr;
};

struct SortNode {
    const SortSymbol* head;
    Sorts arguments;
    std::string text;

    [[nodiscard]] bool is(SortSymbol::Kind kind) const { return head->kind == kind; }
};

/// A script's sorts, and the types that stand for them. Each instance of a parametric sort is a
/// type of its own; arrays and functions are declared types.
class SortTable {
public:
    SortTable();

    SortSymbol& add(SortSymbol symbol) { return symbols_.emplace_back(std::move(symbol)); }
    /// Throws `logic::LimitExceeded` for one that is very large.
    Sort make(const SortSymbol& head, Sorts arguments = {});
    Sort parameter(const std::string& name);
    Sort substitute(Sort sort, const Sorts& parameters, const Sorts& arguments);
    /// Fills in those `arguments` that are null. False when the sort is no instance of the pattern.
    static bool match(Sort pattern, Sort sort, const Sorts& parameters, Sorts& arguments);

    /// Throws `Unhandled`, or `logic::TypeError` for a datatype that has no value.
    logic::Type type_of(Sort sort);
    [[nodiscard]] Sort sort_of(logic::Type type) const { return sorts_.at(type); }

    /// The sorts of arrays and of functions that have been given a type.
    [[nodiscard]] const Sorts& higher_order() const { return higher_order_; }

    /// `Bool`, `Int`, `Real`, `Array` and `=>`; else null.
    [[nodiscard]] const SortSymbol* built_in(const std::string& name) const;

private:
    Sorts datatypes_within(Sort datatype);
    void declare_datatypes(const Sorts& group);
    std::string unused_name(Sort sort);
    void enter(Sort sort, logic::Type type);

    std::deque<SortSymbol> symbols_;
    std::map<std::string, const SortSymbol*> built_in_;
    std::map<std::string, Sort> parameters_;
    std::map<std::pair<const SortSymbol*, Sorts>, SortNode> nodes_;
    std::unordered_map<Sort, logic::Type> types_;
    std::unordered_map<logic::Type, Sort> sorts_;
    Sorts higher_order_;
    std::map<std::string, std::size_t> names_used_{{"STRING", 1}}; // which is B's
};

/// The name of a constructor or a field within a type, whose signature has `;` between fields.
std::string label_of(const std::string& name);

} // namespace uriel::frontend::smtlib
