#pragma once

#include <pentaflow/base/error.h>

#include <gtest/gtest.h>

#include <functional>

namespace pentaflow::tests
{
  /// The message of the input error that @p work throws, if it throws one.
  inline std::string
  refusal(const std::function<void()> &work)
  {
    try
      {
        work();
      }
    catch (const Error &error)
      {
        EXPECT_EQ(error.status, ExitStatus::bad_input);
        return error.what();
      }
    return "";
  }

  inline void
  expect_refusal(const std::function<void()> &work, const std::string &text)
  {
    const std::string message = refusal(work);
    EXPECT_NE(message.find(text), std::string::npos) << text << ": " << message;
  }
} // namespace pentaflow::tests
