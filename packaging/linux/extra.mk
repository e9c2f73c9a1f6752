
# The file type, manual pages, shell completion and licences.
install: SHARE = $(DESTDIR)$(PREFIX)/share
uninstall: SHARE = $(DESTDIR)$(PREFIX)/share
user-install user-uninstall: SHARE = $(DESTDIR)$(HOME)/.local/share
install user-install: install-extra
uninstall user-uninstall: uninstall-extra

install-extra:
	cd extra && find . -type f -exec install -Dm00644 {} "$(SHARE)/{}" \;
	-update-mime-database "$(SHARE)/mime"

uninstall-extra:
	cd extra && find . -type f -exec rm -f "$(SHARE)/{}" \;
	-update-mime-database "$(SHARE)/mime"
