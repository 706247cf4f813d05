// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "logic/terms/function.hpp"

#include <deque>
#include <unordered_map>

// The questions that a script in SMT-LIB asks.
namespace uriel::engine::smtlib {

/// What a function without a body stands for.
enum class Role : std::uint8_t {
    Own,      ///< the script declared it
    Read,     ///< `select`, or TIP's `@`
    Store,    ///< `store`
    Constant, ///< an array with one value throughout
    Closure,  ///< a `lambda`, as a function of what it captures
};

/// One thing that a script has said. It has one of the three.
struct Assertion {
    std::optional<logic::Term> formula;
    /// A call of a function whose recursive definition is hereby asserted.
    std::optional<logic::Term> defined;
    /// The theory for whose sake something was left out.
    std::string left_out;
    const Assertion* earlier = nullptr;
};

/// What all the queries of one script share. It does not change once the script is read.
struct Signature {
    struct Entry {
        Role role = Role::Own;
        logic::Terms axioms;
        /// It owes nothing: the standard takes a recursive definition as an equation that is
        /// asserted, whether or not the recursion ends.
        obligations::FactPtr definition;
        /// It calls itself from within a `lambda`, where its body does not show that.
        bool recurses_unseen = false;
    };

    std::unordered_map<const logic::Function*, Entry> functions;
    /// The declared types that stand for arrays and functions, each with its `Role::Read`; that is
    /// null where the elements are of a theory that is not handled.
    std::unordered_map<logic::Type, const logic::Function*> readers;
    std::deque<Assertion> assertions;

    [[nodiscard]] const logic::Function* reader_of(logic::Type type) const;
    /// Whether its values hold arrays or functions.
    [[nodiscard]] bool is_higher_order(logic::Type type) const;
};

/// Can the assertions hold together? The item is verified if they cannot.
struct Query {
    std::string file;
    std::string kind;
    std::string name;
    int line = 0;
    std::shared_ptr<const Signature> signature;
    const Assertion* last = nullptr; ///< one of the signature's
};

Task task_of(Query query);

} // namespace uriel::engine::smtlib
