// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/expressions.hpp"
#include "codegen/lowering/linker.hpp"
#include "codegen/subject.hpp"
#include "logic/terms/substitute.hpp"

#include <map>
#include <unordered_set>

namespace uriel::codegen {

using Names = std::unordered_set<logic::Term>;
using Ranges = std::unordered_map<logic::Term, Range>;

/// A value that is stored in an unbounded variable, and what the declared types say of it.
struct StoredValue {
    Range range;
    Knowledge::Claim claim;
};

/// Turns verified code into statements. The first guard that holds is taken, and the least member.
/// Each variable gets a name of its own, which is the same in each lowering of one subject.
class CodeLowering {
public:
    /// `in_words` are the unbounded variables whose values are proved to fit a machine word.
    CodeLowering(const Subject& subject, TermLowering& terms, Ranges in_words)
        : subject_(&subject), terms_(terms), knowledge_(terms.knowledge()),
          in_words_(std::move(in_words)) {}

    /// One of the item's own names, which it keeps.
    Variable* introduce(const logic::Declaration& declared);
    /// A variable that hides any other of its name. Its type is not yet trusted.
    logic::Declaration parameter(const logic::Declaration& declared);
    /// From now on, proofs may use the variable's type.
    void trust_type(const logic::Declaration& declared);
    /// Goes on to another subject, in the scope of the names that were introduced.
    void turn_to(const Subject& subject);
    void lower(const engine::Program& program, Block& block);
    /// In the variables' own names.
    [[nodiscard]] logic::Term own(logic::Term term) const;
    /// The same, with a new name for each logical constant, ghost and variable of another module.
    logic::Term about_state(logic::Term formula);
    /// Gives the variable a start value, or a placeholder that is refused if it is ever read.
    Statement start(const logic::Declaration& declared);

    /// For each unbounded variable, all the values that it is given.
    [[nodiscard]] const std::map<logic::Term, std::vector<StoredValue>>& stored() const {
        return stored_;
    }

    // In calls.cpp.
    /// The code reaches the module by the variable that is returned.
    Variable* add_object(const engine::ModuleInterface& module, const ModuleClass& served);
    /// The call of its constructor, when the objects that it uses have been added.
    Statement construction_of(const engine::ModuleInterface& module);
    /// Adds and makes an object for each of the modules, of these classes.
    void make_objects(std::span<const engine::ModulePtr> modules, const Classes& classes,
                      Block& block);
    /// What holds of the constants, given that the objects exist.
    void trust_objects();
    /// A procedure of the item that is being lowered, which may change these of its variables.
    void add_own(const Callable& procedure, Names state);

private:
    struct Object {
        Variable* variable = nullptr;
        const ModuleClass* served = nullptr;
        TypeArguments types; ///< for the parameters of its class
    };
    struct Callee {
        Routine* routine = nullptr;
        engine::Parameters parameters;
        Names changes;
    };

    Variable* define(const logic::Declaration& declared, const std::string& spelling);
    logic::Declaration local(const logic::Declaration& declared);
    [[nodiscard]] Names changed_by(const engine::Program& program) const;
    void forget(const Names& variables);

    Expression value_for(logic::Term variable, logic::Term value, const Shape& shape);
    void assign(const logic::Terms& targets, const logic::Terms& values, Block& block);
    void choose(logic::Term target, logic::Term members, Block& block);
    void store(const engine::Program& program, Block& block);
    void guarded(const engine::Program& program, Block& block);
    void procedure(const engine::Program& program, Block& block);
    void call(const engine::Program& program, Block& block);
    void parameterised(const engine::Program& program, Block& block);

    // In calls.cpp.
    class ItemCall;
    void call_item(const engine::Program& program, Block& block);
    [[nodiscard]] const Callable* own_callee(const engine::Procedure& item) const;
    Expressions surroundings_for(const Callable& callee, const TypeArguments& types);

    const Subject* subject_;
    TermLowering& terms_;
    Knowledge& knowledge_;
    Ranges in_words_;
    logic::Substitution names_; // of the variables in scope
    logic::Substitution introduced_;
    std::map<std::string, Callee> callees_;
    std::map<std::string, Object> objects_; // by their modules' names
    std::vector<Callable> own_procedures_;
    Names state_;
    std::map<logic::Term, std::vector<StoredValue>> stored_;
    std::size_t locals_ = 0;
};

} // namespace uriel::codegen
