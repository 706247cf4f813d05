#include "logic/terms/function.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <deque>
#include <mutex>

namespace uriel::logic {
namespace {

/// A length may mention the parameters, and so may the value, so both are put in at once.
Term lies_in(const Function& function, const Domain& domain, Term value,
             std::span<const Term> arguments) {
    Terms from = function.parameter_names();
    Terms to(arguments.begin(), arguments.end());
    from.push_back(variable("", domain.type()));
    to.push_back(value);
    return substitute(domain.contains(from.back()), from, to);
}

} // namespace

Function& Function::declare(std::string name, std::vector<Declaration> parameters, Domain result) {
    static std::mutex lock;
    static auto& declared = *new std::deque<Function>;
    const std::scoped_lock guard(lock);
    return declared.emplace_back(
        Function{std::move(name), std::move(parameters), std::move(result)});
}

bool Function::is_recursive() const {
    bool found = !group.empty();
    logic::visit(body, [&](Term part) {
        found = found || (part.is(Op::Apply) && &part.function() == this);
        return part.contains(Op::Apply);
    });
    return found;
}

Terms Function::parameter_names() const {
    Terms names;
    for (const Declaration& parameter : parameters) {
        names.push_back(parameter.name);
    }
    return names;
}

Term Function::at(Term term, std::span<const Term> arguments) const {
    return substitute(term, parameter_names(), arguments);
}

Term Function::accepts(std::span<const Term> arguments) const {
    Term all = boolean(true);
    for (std::size_t position = 0; position < parameters.size(); ++position) {
        all =
            both(all, lies_in(*this, parameters[position].domain, arguments[position], arguments));
    }
    return all;
}

Term Function::yields(Term value, std::span<const Term> arguments) const {
    return lies_in(*this, result, value, arguments);
}

} // namespace uriel::logic
