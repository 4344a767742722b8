"""Every command of every tutorial, and each result that its page names."""

from tutorials import PAGES, TutorialTest, follow


class Tutorials(TutorialTest):
    def test_each_page(self):
        for page in sorted({file.stem for file in PAGES.glob("*.md")} - {"setup"}):
            with self.subTest(page):
                work = follow(page)
                self.assertTrue(list(work.glob("**/summary.json")))
                for picture in [*work.glob("*.png"), *work.glob("output/*/pictures/overview.png")]:
                    self.assert_drawn(picture)
