#include "engine/modules/running.hpp"

#include "engine/program/names.hpp"
#include "engine/semantics/testing/values.hpp"

#include <algorithm>

namespace uriel::engine {
namespace {

using logic::Type;
using semantics::Contract;

class LinkedClient : public Executable {
public:
    LinkedClient(Contract client, std::string file, obligations::Prover& prover)
        : closed_(semantics::executable(linked(client, file, prover), prover)),
          client_(std::move(client)), file_(std::move(file)), prover_(prover) {}

    std::vector<Fault> run(const RunRequest& request, std::ostream& out) override {
        return closed_->run(request, out);
    }

    TestResult test(const TestRequest& request) override {
        TestResult result =
            semantics::executable(linked_openly(client_, file_, prover_), prover_)->test(request);
        std::erase_if(result.input, [&](const obligations::NamedValue& given) {
            return client_.scope.find(given.name) == nullptr;
        });
        if (result.failure && !asserts_at(result.failure->line)) {
            std::string& message = result.failure->message;
            if (const std::string_view subject = "the assertion"; message.starts_with(subject)) {
                message.replace(0, subject.size(), "the precondition of a call");
            }
        }
        return result;
    }

private:
    /// Any other assertion was put in by `linked_openly`.
    [[nodiscard]] bool asserts_at(int line) const {
        bool found = false;
        visit(client_.code, [&](const Program& part) {
            found = found || (part.is(Form::Assertion) && part.line() == line);
            return !found;
        });
        return found && client_.scope.modules().empty();
    }

    std::unique_ptr<Executable> closed_;
    Contract client_;
    std::string file_;
    obligations::Prover& prover_;
};

/// Its code stands in place of a call, so that its variables keep their names in a message.
Contract with_own_code(const ProcedurePtr& procedure, const Scope& scope,
                       obligations::Prover& prover) {
    Contract client = as_client(procedure, scope);
    const std::shared_ptr<const Built> built = procedure->origin->item->built(prover);
    if (!built->not_code) {
        const Body& body = built->bodies[0];
        client.code = body.correctness ? body.code : body.annotated;
    }
    return client;
}

class GenericProcedure : public Executable {
public:
    GenericProcedure(ProcedurePtr procedure, Scope scope, std::string file,
                     obligations::Prover& prover)
        : procedure_(std::move(procedure)), scope_(std::move(scope)), file_(std::move(file)),
          prover_(prover),
          generic_(executable_client(with_own_code(procedure_, scope_, prover), file_, prover)) {}

    std::vector<Fault> run(const RunRequest& request, std::ostream& out) override {
        logic::TypeSubstitution types;
        const bool is_found = reads(request, types) || choose(request, 0, types);
        return is_found && !types.empty() ? instance(types)->run(request, out)
                                          : generic_->run(request, out);
    }

    TestResult test(const TestRequest& request) override { return generic_->test(request); }

private:
    [[nodiscard]] bool reads(const RunRequest& request,
                             const logic::TypeSubstitution& types) const {
        return std::ranges::all_of(request.arguments, [&](const obligations::NamedValue& given) {
            const Meaning* meaning = scope_.find(given.name);
            return meaning == nullptr ||
                   semantics::parse_value(
                       given.value, logic::substitute(meaning->declaration.name.type(), types));
        });
    }

    /// Types for the parameters from this one on.
    bool choose(const RunRequest& request, std::size_t next, logic::TypeSubstitution& types) const {
        constexpr std::size_t most_parameters = 4;
        const std::vector<Type>& parameters = procedure_->origin->type_parameters;
        if (next == std::min(parameters.size(), most_parameters)) {
            return reads(request, types);
        }
        for (const Type type : {Type::integer(), Type::real(), Type::boolean(),
                                Type::array(Type::character()), Type::array(Type::integer())}) {
            types.insert_or_assign(parameters[next], type);
            if (choose(request, next + 1, types)) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] std::unique_ptr<Executable> instance(const logic::TypeSubstitution& types) const {
        Declarations parameters = declarations_of(procedure_->parameters);
        Scope scope =
            scope_.without_variables(parameters).without_variables(variables_of(scope_.modules()));
        for (const ModulePtr& module : scope_.modules_named()) {
            scope = scope.with_module(instance_of(module, types));
        }
        for (logic::Declaration& parameter : parameters) {
            parameter = substitute_types(parameter, types);
        }
        Contract client = with_own_code(procedure_, scope.with_variables(parameters), prover_);
        client.specification = substitute_types(client.specification, types);
        client.code = substitute_types(client.code, types);
        return executable_client(std::move(client), file_, prover_);
    }

    ProcedurePtr procedure_;
    Scope scope_;
    std::string file_;
    obligations::Prover& prover_;
    std::unique_ptr<Executable> generic_;
};

} // namespace

std::unique_ptr<Executable> executable_client(Contract client, const std::string& file,
                                              obligations::Prover& prover) {
    if (client.scope.modules().empty() && free_procedures(client.code).empty()) {
        return semantics::executable(linked(std::move(client), file, prover), prover);
    }
    return std::make_unique<LinkedClient>(std::move(client), file, prover);
}

std::unique_ptr<Executable> executable_procedure(const ProcedurePtr& procedure,
                                                 const Scope& with_parameters,
                                                 const std::string& file,
                                                 obligations::Prover& prover) {
    if (procedure->origin->type_parameters.empty()) {
        return executable_client(with_own_code(procedure, with_parameters, prover), file, prover);
    }
    return std::make_unique<GenericProcedure>(procedure, with_parameters, file, prover);
}

} // namespace uriel::engine
