#include "core/base/catalogue.h"

namespace perturblab {

bool Parameter::accepts(double value) const
{
    return std::isfinite(value) && (aboveLow ? value > accepted.low : value >= accepted.low) &&
           value <= accepted.high && (!whole || value == std::floor(value));
}

std::string Parameter::acceptedText() const
{
    const char* const kind = whole ? "a whole number" : "a number";
    if (std::isinf(accepted.low) && std::isinf(accepted.high))
        return kind;
    if (std::isinf(accepted.high))
        return concat(kind, aboveLow ? " above " : " of at least ", accepted.low);
    return concat(kind, aboveLow ? " above " : " from ", accepted.low,
                  aboveLow ? " and up to " : " to ", accepted.high);
}

void Parameter::check(double value, const std::string& prefix) const
{
    if (!accepts(value))
        throw InputError(prefix + key,
                         concat(key, " must be ", acceptedText(), ", not ", value, "."));
}

double Parameter::valueIn(const Parameters& given) const
{
    const auto found = given.find(key);
    return found == given.end() ? byDefault : found->second;
}

void refuseUnknownName(const std::vector<Entry>& known, std::string_view name,
                       const std::string& key)
{
    throw InputError(key, concat("There is no ", key.substr(key.rfind('.') + 1), " ",
                                 inQuotes(name), ".", suggestion(name, namesOf(known))));
}

void fillInDefaults(Parameters& given, const std::vector<Parameter>& known)
{
    for (const Parameter& parameter : known)
        given.emplace(parameter.key, parameter.byDefault);
}

} // namespace perturblab
