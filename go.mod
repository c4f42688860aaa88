module github.com/cutplan/cutplan

go 1.26
