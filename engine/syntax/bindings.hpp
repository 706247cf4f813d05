#pragma once

#include "engine/program/program.hpp"
#include "engine/syntax/names.hpp"
#include "engine/syntax/node.hpp"

#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// What a tactic's own names stand for. An argument stays text until a law needs it, since it may
// mention variables that the tactic has yet to declare; it keeps its caller's bindings, so the two
// sets of names never meet.
namespace uriel::engine::syntax {

struct Value;
using Values = std::vector<Value>;

/// Immutable, and one pointer to copy. The names that it is given must outlive it.
class Bindings {
public:
    /// The default is empty, and belongs to a development's own step.
    Bindings() = default;
    explicit Bindings(const TacticDefinition* owner) : owner_(owner) {}

    [[nodiscard]] Bindings with(std::string_view name, Value value) const;
    [[nodiscard]] const Value* find(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> names() const;
    /// The tactic whose text these belong to, if any.
    [[nodiscard]] const TacticDefinition* owner() const { return owner_; }

    bool operator==(const Bindings& other) const = default;

private:
    struct Link;

    std::shared_ptr<const Link> last_;
    const TacticDefinition* owner_ = nullptr;
};

struct Text {
    const Node* node;
    Bindings bindings;
};

/// One name of a declaration or of a parameter list.
struct Declared {
    std::string name;
    std::string_view passing;
    std::shared_ptr<const Value> type; ///< null when it was left out
    Place place;
};

/// The variable of a quantifier or a fold.
struct BoundName {
    logic::Term variable;
    bool matched = false; ///< by a pattern, so that what else it matched may mention it
};

/// A variable of `con`, whose value is chosen later.
struct Angelic {
    std::size_t slot;
};

struct Value {
    std::variant<Text, Values, Declared, BoundName, Angelic, logic::Term, logic::Domain, Program>
        held;
    /// Whether a pattern gave it, so that an inner pattern may give its name another value.
    bool matched = false;

    template <class T> [[nodiscard]] const T* as() const { return std::get_if<T>(&held); }
};

inline Value text(const Node& node, const Bindings& bindings = {}) {
    return {Text{&node, bindings}};
}

/// The values chosen so far for variables of `con`. Immutable, so backtracking undoes them.
class Choices {
public:
    [[nodiscard]] Choices with(Angelic variable, Value value) const;
    [[nodiscard]] const Value* find(Angelic variable) const;

    bool operator==(const Choices& other) const = default;

private:
    struct Link;

    std::shared_ptr<const Link> last_;
};

/// Thrown by what needs the value of a variable of `con` that has none yet.
struct Unchosen {
    Angelic variable;
};

} // namespace uriel::engine::syntax
