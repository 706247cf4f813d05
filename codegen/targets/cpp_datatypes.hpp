// Private to uriel: not installed.
#pragma once

#include "codegen/targets/cpp_expressions.hpp"

namespace uriel::codegen {

/// Writes the definitions of datatypes in C++.
class CppDatatypes : public CppExpressions {
protected:
    explicit CppDatatypes(const Listing& listing)
        : listing_(listing), routines_(listing.routines()) {}

    void comment(std::string_view sign, const std::vector<std::string>& paragraphs);
    static std::string template_head(const std::vector<std::string>& names);
    void datatype(const DataShape& data);

    const Listing& listing_;
    std::vector<Routine*> routines_;

private:
    [[nodiscard]] bool needs_reflection() const;
    void record_members(const DataShape& data);
    void sum_members(const DataShape& data, Identifiers& members);
};

} // namespace uriel::codegen
