// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/expressions.hpp"
#include "engine/modules/clients.hpp"

#include <deque>
#include <functional>
#include <set>

namespace uriel::codegen {

/// A procedure that is an item, or a part of a module, as its callers see it.
struct Callable {
    /// It takes the objects, the constants, and then the `val` and `val-res` parameters.
    Routine* routine = nullptr;
    std::vector<std::string> modules;
    logic::Terms constants;
    /// For each parameter that is declared: its variable, and its name in the lowering.
    std::vector<Variable*> formals;
    logic::Terms names;
    Block lengths; ///< declares the constants that it takes from its arrays
    Block checks;  ///< what a public routine would test before it does the same
};

struct ModuleClass {
    Class* made = nullptr;
    std::vector<logic::Type> type_parameters; ///< the module's
    bool is_specialised = false;              ///< for one choice of those
    Callable constructor;
    std::vector<Callable> methods;
};
/// By their modules' names.
using Classes = std::map<std::string, const ModuleClass*>;

/// What a procedure or a module is lowered for.
struct Specialisation {
    TypeArguments types; ///< none leaves it generic
    /// For the `val` parameters of these names, which have no bound as they are declared.
    std::map<std::string, Shape> held;
    Classes classes; ///< of the modules that it shares with its caller
};

/// Lowers each procedure and module when it is first needed. A generic one stays generic, unless
/// the language would hold or copy a type argument differently. All that it is given is verified.
class Linker {
public:
    /// The lines of the comment above a line of a file.
    using Comments = std::function<std::vector<std::string>(const std::string& file, int line)>;

    Linker(Context& context, bool is_checked, Comments comments)
        : context_(context), is_checked_(is_checked), comments_(std::move(comments)) {}

    [[nodiscard]] obligations::Prover& prover() const { return *context_.prover; }
    [[nodiscard]] bool is_checked() const { return is_checked_; }
    [[nodiscard]] std::vector<std::string> comment_above(const std::string& file, int line) const {
        return comments_(file, line);
    }

    /// The file will have a public function for it, so callers take that code where they can.
    void will_export(const engine::Procedure& item) { exported_.insert(item.origin->item.get()); }
    /// As it is declared.
    const Callable& general(const engine::ProcedurePtr& item);

    struct Choice {
        const Callable* callee = nullptr;
        TypeArguments types; ///< for the callee's type parameters, if it is still generic
    };
    /// For a call at these types, whose arguments have these shapes.
    Choice procedure_for(const engine::ProcedurePtr& item, const TypeArguments& types,
                         const std::vector<Shape>& arguments, const Classes& classes);

    /// Adds the class that serves each further module in this scope, in code that has these types.
    Classes classes_for(std::span<const engine::ModulePtr> modules, const engine::Scope& scope,
                        const TypeArguments& types = {}, Classes known = {});
    /// `known` has the classes of the modules that the abstract one uses.
    const ModuleClass& class_of(const engine::ImplementationPtr& implementation,
                                const TypeArguments& types, const Classes& known);

private:
    const Callable& procedure(const engine::ProcedurePtr& item, const Specialisation& wanted);
    [[nodiscard]] bool suits(std::span<Routine* const> generic, const TypeArguments& types) const;
    std::map<std::string, Shape> narrowed(const engine::Procedure& item, const Callable& general,
                                          const std::vector<Shape>& arguments);

    template <class Made> struct Instance {
        const engine::SharedItem* item = nullptr;
        Specialisation specialisation;
        Made made;
    };

    Context& context_;
    bool is_checked_;
    Comments comments_;
    std::set<const engine::SharedItem*> exported_;
    std::deque<Instance<Callable>> procedures_;
    std::deque<Instance<ModuleClass>> classes_;
};

/// How the types at which a module is used are held, in code that has these types.
TypeArguments arguments_of(const engine::ModuleInterface& used,
                           std::span<const logic::Type> parameters, const TypeArguments& types,
                           Shapes& shapes);

} // namespace uriel::codegen
