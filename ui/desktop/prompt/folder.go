package prompt

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

type folderEntry struct {
	name     string
	isFolder bool
	changed  time.Time
}

// listFolder returns the folders and then the accepted files in a folder, without the hidden ones.
func listFolder(folder string, accepts func(name string) bool) ([]folderEntry, error) {
	found, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var folders, files []folderEntry
	for _, entry := range found {
		name := entry.Name()
		if strings.HasPrefix(name, ".") || entry.Type().IsRegular() && !accepts(name) {
			continue
		}
		info, err := os.Stat(filepath.Join(folder, name)) // follows a link
		switch {
		case err != nil: // a broken link leads to nothing that could be chosen
		case info.IsDir():
			folders = append(folders, folderEntry{name: name, isFolder: true})
		case accepts(name):
			files = append(files, folderEntry{name: name, changed: info.ModTime()})
		}
	}
	byName := func(a, b folderEntry) int { return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) }
	slices.SortFunc(folders, byName)
	slices.SortFunc(files, byName)
	return append(folders, files...), nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// startFolder is the folder used last, if it is still there, or else the first of the places.
func startFolder() string {
	if last := fyne.CurrentApp().Preferences().String(lastFolderKey); isFolder(last) {
		return last
	}
	return places()[0].path
}

type place struct {
	name, path string
	icon       fyne.Resource
}

// places lists the folders that are one click away.
func places() []place {
	var all []place
	if home, err := os.UserHomeDir(); err == nil {
		all = append(all, place{"Home", home, theme.HomeIcon()},
			place{"Desktop", filepath.Join(home, "Desktop"), theme.DesktopIcon()},
			place{"Documents", filepath.Join(home, "Documents"), theme.DocumentIcon()},
			place{"Downloads", filepath.Join(home, "Downloads"), theme.DownloadIcon()})
	}
	if runtime.GOOS == "windows" {
		for letter := 'C'; letter <= 'Z'; letter++ {
			all = append(all, place{string(letter) + ":", string(letter) + `:\`, theme.StorageIcon()})
		}
	} else {
		all = append(all, place{"Computer", "/", theme.ComputerIcon()})
	}
	return slices.DeleteFunc(all, func(p place) bool { return !isFolder(p.path) })
}
