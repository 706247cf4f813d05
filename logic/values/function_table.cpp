#include "logic/values/function_table.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"

namespace uriel::logic {

std::optional<Term> table_of(const Function& function) {
    if (function.has_body || function.parameters.empty()) {
        return std::nullopt;
    }
    const Terms names = function.parameter_names();
    const Term key = names.size() == 1 ? names[0] : tuple_of(names);
    return constant("@" + function.name, Type::map(key.type(), function.result.type()));
}

Value table_key(std::vector<Value> arguments) {
    if (arguments.size() == 1) {
        return std::move(arguments[0]);
    }
    return arguments.size() == 2 ? Value::tuple(std::move(arguments))
                                 : Value::constructed(0, "", std::move(arguments));
}

} // namespace uriel::logic
