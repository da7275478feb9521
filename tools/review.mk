# The page that `engine analyse` fills in, and its test in a real browser.
$(BUILD)/obj/tools/review_page.o: tools/review_page.html

CI_TARGETS += check-page
CI_NEEDS += chromium
.PHONY: check-page

check-page: $(ENGINE)
	@tests/tools/page.sh $(ENGINE)
