.PHONY: build run test slow everyday docs bench lint proto dist wheel figure

# Builds the host and the plugins into bin/, where the host finds them beside itself.
build:
	go build -o bin/ ./cmd/... ./plugins/...

run: build
	bin/fidhost --model poisson

test:
	go test ./...

# The tests of packaging, the clients, Slurm, the example plugins and compatibility, and a slice of every study.
slow:
	go test ./test/e2e -run TestSlow -slow -timeout 30m

# Measures the coverage of every default, and rewrites the tables in studies/everyday. It resumes
# from the folders *.work there, so delete those after changing a model.
everyday:
	go test ./test/e2e -run TestEveryday -everyday -timeout 0

# Rewrites the output that the docs show for their examples.
docs:
	go test ./test/e2e -run TestDocs -update

# Redraws the figure in the README, from the data that the README shows.
figure: build
	sed -n '/^\$$ cat aircondit.csv/,/^\$$ fidhost/p' README.md | grep -v '^\$$' | bin/fidhost --model gamma --data - --plot docs/aircondit.svg >/dev/null

# The benchmarks on real data read it from the folder that FIDHOST_TEST_DATA names.
bench:
	go test -run '^$$' -bench . -benchtime 1x -timeout 60m ./test/bench ./plugins/mixed/internal/smc

lint:
	@test -z "$$(gofmt -l .)" || { echo 'gofmt would change:'; gofmt -l .; exit 1; }
	go vet ./...
	golangci-lint run
	for module in examples/*/go.mod; do (cd "$${module%/*}" && go vet ./... && golangci-lint run) || exit 1; done
	flake8
	mypy
	Rscript -e 'found <- lintr::lint_dir(); print(found); quit(status = length(found) > 0)'

# Writes the release archives and their checksums to dist/.
dist:
	.ci/dist dist

# Writes a Python wheel for each system to dist/.
wheel:
	.ci/wheel dist

# Needs protoc. The generated code is committed.
proto:
	protoc -I core/plugin fidhost.proto \
		--plugin=protoc-gen-go="$$(go tool -n protoc-gen-go)" \
		--plugin=protoc-gen-go-grpc="$$(go tool -n protoc-gen-go-grpc)" \
		--go_out=paths=source_relative:core/plugin/internal/pb \
		--go-grpc_out=paths=source_relative:core/plugin/internal/pb \
		--python_out=core/python/fidhost --pyi_out=core/python/fidhost
