// Private to uriel: not installed.
#pragma once

#include "codegen/targets/printer.hpp"

namespace uriel::codegen {

/// Writes types and expressions in C++.
class CppExpressions : public Printer {
protected:
    CppExpressions() : Printer(is_reserved_in_cpp) {}

    Text print(const Expression& expression) override;
    /// Where C++ converts it to the type that is wanted.
    std::string argument(const Expression& expression) override;
    /// With just the type of its shape, where a template or `?:` takes it.
    std::string strictly(const Expression& expression) override;
    std::string type(const Shape& shape) override;
    std::string quoted(std::string_view text) override;

    std::string callee(const Routine& routine, const TypeArguments& given = {});
    /// The right operand of an operator whose left one has the operation's type.
    Text beside(const Expression& operand);

    bool is_in_main_ = false;     // where each opaque type is `Element`
    bool is_in_datatype_ = false; // where `seq of T` may be a string

private:
    Text numeral(const Number& value, const Shape& shape);
    Text conversion(const Expression& expression);
    Text infix(const Expression& expression, std::string_view sign, Binding binding);
    Text collection(const Expression& expression);
    Text data(const Expression& expression);
    Text fold(const Expression& expression);
    void clauses(const Expression& fold, std::size_t position, const std::string& result);
    std::string loop_head(const Expression& fold, std::size_t position);
};

} // namespace uriel::codegen
