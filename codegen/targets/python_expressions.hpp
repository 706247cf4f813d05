// Private to uriel: not installed.
#pragma once

#include "codegen/targets/printer.hpp"

namespace uriel::codegen {

/// Writes type hints and expressions in Python.
class PythonExpressions : public Printer {
protected:
    PythonExpressions() : Printer(is_reserved_in_python) {}

    Text print(const Expression& expression) override;
    /// As a key, or a member of a set.
    std::string strictly(const Expression& expression) override;
    std::string type(const Shape& shape) override;
    std::string quoted(std::string_view text) override;

    /// The key of the shape's row in the table that `main` reads and writes values by.
    std::string type_key(const Shape& shape);

    std::map<std::string, std::string> type_rows_;
    bool is_in_recursion_ = false;

private:
    Text numeral(const Expression& expression);
    Text collection(const Expression& expression);
    Text gathered(const Shape& shape, const std::string& items);
    Text data(const Expression& expression);
    Text fold(const Expression& expression);
};

} // namespace uriel::codegen
