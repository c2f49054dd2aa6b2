// Reads the value from what a user's program prints.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace perturblab {

/// One attempt at a measurement has failed. what() says what the program did, for
/// example "exited with status 3".
class MeasurementFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct PrintedValue {
    double value = 0;  ///< NaN if the program has printed NaN or infinity.
    std::string label; ///< The words before it, in lower case, such as "loss". It may be empty.
};

/// The line's one number, which may have a label and brackets, as in "loss: tensor(0.5)".
/// It is empty for any other line, such as "Error 404", "3 ms" or "step 7: 0.5".
std::optional<PrintedValue> printedValueIn(std::string_view line);

/// The same, but throws MeasurementFailure in place of being empty.
PrintedValue readAnswer(std::string_view line);

/// The answer on the last line of a program's whole output. Throws MeasurementFailure, also if that
/// line may be something else: "time: 3" after a line with another value.
PrintedValue readLastAnswer(std::string_view output);

} // namespace perturblab
