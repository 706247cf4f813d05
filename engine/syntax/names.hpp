#pragma once

#include "engine/syntax/node.hpp"
#include "logic/terms/domain.hpp"
#include "logic/terms/function.hpp"
#include "obligations/model/verdict.hpp"

#include <any>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace uriel::engine {
struct Abbreviations;
struct Procedure;
} // namespace uriel::engine

namespace uriel::engine::syntax {

struct TacticDefinition;

/// What `let` names.
struct Abbreviation {
    logic::Term term;
    logic::Terms parameters; ///< fresh variables, for which a use puts its arguments
};

/// Any program, in an equivalence.
struct Command {};

/// What `type Name[T] = ...` names.
struct TypeDefinition {
    std::vector<logic::Type> parameters;
    logic::Domain domain; ///< at its parameters
    /// Within a datatype's own fields, where it takes no arguments but its parameters.
    bool is_being_declared = false;
    /// It holds a generic subset type, whose member was shown for whole types only.
    bool needs_whole_types = false;
    std::string text; ///< as written
};

struct Constructor {
    std::shared_ptr<const logic::DataDeclaration> of;
};

/// A name whose declaration was in error, or whose type only a run of the tactics will tell. It is
/// also thrown by whatever meets such a name, and then nothing is to be reported.
struct Undetermined {};

/// An item that later ones name as a whole, such as a module. Only the readers of items know what
/// it holds.
struct WholeItem {
    std::any value;
};

/// Names in different spaces may be spelt alike.
enum class Space : char { Value, Function, Type, Tactic, Lemma, Procedure, Item };

struct Symbol {
    std::variant<Undetermined, logic::Declaration, Abbreviation, Command, const logic::Function*,
                 logic::Type, const TacticDefinition*, TypeDefinition, Constructor,
                 obligations::FactPtr, std::shared_ptr<const Procedure>, WholeItem>
        meaning;
    Place place;

    template <class T> [[nodiscard]] const T* as() const { return std::get_if<T>(&meaning); }
};

/// The names that items have declared. A copy costs little and does not see later declarations.
class Names {
public:
    Names() = default;
    Names(const Names& other) : layer_(other.layer_), visible_(other.visible_) {}
    Names& operator=(const Names& other);
    ~Names() = default;

    /// Throws `Error` when the name is taken, or is `x0` beside an `x`.
    void declare(Space space, const std::string& name, const Symbol& symbol);
    /// Hides any other meaning of the name.
    void hide(Space space, const std::string& name, const Symbol& symbol);

    [[nodiscard]] const Symbol* find(Space space, const std::string& name) const;
    [[nodiscard]] std::vector<std::string> all(Space space) const;
    /// The latest of the `let`s that are not hidden; null when there is none.
    [[nodiscard]] std::shared_ptr<const Abbreviations> abbreviations() const;

private:
    struct Layer;

    std::shared_ptr<Layer> layer_;
    std::size_t visible_ = 0;
    bool owns_layer_ = false;
};

/// Begins the path of each file of the library, which is inside the program and on no disk.
inline constexpr std::string_view library_prefix = "<library>/";

/// `Tactic name(parameters) body end`
struct TacticDefinition {
    std::string name;
    std::vector<Node> parameters;
    Node body;
    Place place;
    std::string documentation; ///< the comment above it, on one line
    std::string text;          ///< as written, with its `proof obligations` and `program generated`
    bool in_library = false;
    /// For the tactics that it calls. Other names are resolved where it is applied.
    Names names;

    [[nodiscard]] std::string signature() const;
};

/// "unknown law `asign`; did you mean `assign`?"
std::string unknown(std::string_view what, const std::string& name,
                    const std::vector<std::string>& candidates);

} // namespace uriel::engine::syntax
