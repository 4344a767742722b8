#include <pentaflow/mesh/size_limit.h>

#include <cmath>

#include "checks.h"

namespace pentaflow::tests
{
  namespace
  {
    class ControlGroups : public WithFolder
    {
    protected:
      void
      set_limit(const std::filesystem::path &file,
                const std::string           &bytes) const
      {
        std::filesystem::create_directories(folder / file.parent_path());
        write(file, bytes + "\n");
      }

      double
      limit_of(const std::string &membership) const
      {
        return control_group_limit(write("membership", membership), folder);
      }
    };
  } // namespace

  TEST_F(ControlGroups, LimitIsTheLeastOnTheWayToTheRoot)
  {
    set_limit("batch/memory.max", "8000");
    set_limit("batch/job:7/memory.max", "3000");
    set_limit("batch/job:7/task/memory.max", "max");
    set_limit("other/memory.max", "10");
    EXPECT_EQ(limit_of("0::/batch/job:7/task\n"), 3000);
    EXPECT_EQ(limit_of("0::/batch/job:8\n"), 8000);
    EXPECT_EQ(limit_of("0::/\n"), HUGE_VAL);
  }

  TEST_F(ControlGroups, VersionOneHasAGroupForEachController)
  {
    set_limit("memory/memory.limit_in_bytes", "9223372036854771712");
    set_limit("memory/job/memory.limit_in_bytes", "5000");
    set_limit("memory/other/memory.limit_in_bytes", "10");
    EXPECT_EQ(limit_of("5:cpu,cpuacct:/other\n4:memory:/job\n0::/\n"), 5000);
  }
} // namespace pentaflow::tests
