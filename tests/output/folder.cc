#include <pentaflow/output/csv_file.h>
#include <pentaflow/output/schedule.h>

#include <gtest/gtest.h>

#include <fstream>

namespace pentaflow::tests
{
  namespace
  {
    class ParallelFolder : public testing::Test
    {
    protected:
      void
      SetUp() override
      {
        std::string name =
          std::filesystem::temp_directory_path() / "pentaflow-XXXXXX";
        path = comm.broadcast(
          comm.is_root() ? std::string(mkdtemp(name.data())) : "");
      }

      void
      TearDown() override
      {
        if (comm.is_root())
          std::filesystem::remove_all(path);
      }

      std::unique_ptr<Folder>
      open()
      {
        return std::make_unique<Folder>(
          path, comm, [this](const std::string &note) { notes += note; });
      }

      /// As the root sees it.
      std::string
      text_of(const std::string &name) const
      {
        std::ostringstream text;
        text << std::ifstream(path / name).rdbuf();
        return comm.broadcast(text.str());
      }

      Communicator          comm;
      std::filesystem::path path;
      std::string           notes;
    };
  } // namespace

  TEST_F(ParallelFolder, RemovesItsOwnFilesAndNoOthers)
  {
    auto folder = open();
    folder->clear("");
    folder->write("ours", "old");
    folder->on_root([&] { std::ofstream(path / "theirs") << "precious"; });

    folder = open();
    folder->clear("");
    folder->write("theirs", "new");
    EXPECT_EQ(text_of("ours"), "");
    EXPECT_EQ(text_of("theirs"), "new");
    EXPECT_EQ(text_of("theirs.saved-1"), "precious");
    EXPECT_NE(comm.broadcast(notes).find("renamed"), std::string::npos);
  }

  TEST_F(ParallelFolder, RewindsToItsCheckpoint)
  {
    auto folder = open();
    folder->clear("");
    const auto add_row = [&](const std::string &name) {
      folder->on_root([&] {
        CsvFile table("table.csv", "name,value,none");
        (table << name << 0.1 << NAN).end_row();
        table.flush(*folder);
      });
    };
    add_row("a, b");
    FileSizes kept;
    folder->write_checkpoint([&](const FileSizes &sizes) {
      kept = sizes;
      return std::vector<FilePart>{{0, "state"}};
    });
    add_row("lost");
    folder->write("later", "lost");

    folder = open();
    folder->rewind(path / newest_checkpoint, kept);
    add_row("=1");
    EXPECT_EQ(text_of("table.csv"),
              "name,value,none\n\"a, b\",0.1,\n'=1,0.1,\n");
    EXPECT_EQ(text_of("later"), "");
  }

  TEST(Schedule, HandsOutEachTimeOnce)
  {
    OutputSettings settings;
    settings.times       = {0.75, 0.1, 7};
    settings.interval    = 0.25;
    unsigned int n_notes = 0;
    Schedule     schedule(
      settings, {0, 0.5, 1}, [&](const std::string &) { ++n_notes; });
    EXPECT_EQ(n_notes, 1U);

    const Schedule::Due first = schedule.advance(0, 0.5);
    EXPECT_EQ(first.inside, (std::vector{0.1, 0.25}));
    EXPECT_TRUE(first.at_end && !first.ends_run);
    EXPECT_FALSE(schedule.advance(0.5, 0.625).at_end);
    const Schedule::Due last = schedule.advance(0.625, 1);
    EXPECT_EQ(last.inside, std::vector{0.75});
    EXPECT_TRUE(last.at_end && last.ends_run);
  }
} // namespace pentaflow::tests
