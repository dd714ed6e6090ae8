module github.com/backhoe/backhoe

go 1.26
