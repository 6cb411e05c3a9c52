#!/usr/bin/env bash
# Proves, outside the checkout and from a clone of its last commit, each way to install: source, tool, self-contained folder, and client library.
set -Eeuo pipefail
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2' ERR
repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
work=$(mktemp -d)
silo=
trap '[[ -z $silo ]] || kill "$silo"; rm -rf "$work"' EXIT
export MSBUILDDISABLENODEREUSE=1
quick=(--verbosity quiet -p:RunAnalyzers=false)

say() { printf '== %s\n' "$*"; }

demo() {
  local name=$1
  shift
  "$@" doctor --store "$work/store-$name"
  "$@" demo --out "$work/demo-$name" --store "$work/store-$name" 2>/dev/null
  cmp "$work"/demo-source/transects/*/layers.csv "$work/demo-$name"/transects/*/layers.csv
}

# Leaves the silo running, and its gateway in $gateway.
serve() {
  [[ -z $silo ]] || { kill "$silo"; wait "$silo" || true; }
  local http=$((20000 + RANDOM % 5000))
  gateway=127.0.0.1:$((http + 5000))
  "$@" serve --store "$work/store-served" --root "$work" --http-port "$http" --gateway-port "${gateway#*:}" --silo-port 0 >"$work/serve.log" 2>&1 &
  silo=$!
  curl --silent --fail --retry 60 --retry-delay 1 --retry-all-errors "http://127.0.0.1:$http/health/ready"
  grep -q '<script' <(curl --silent --fail "http://127.0.0.1:$http/")
}

say "from a clone"
git clone --quiet "file://$repository" "$work/clone"
cd "$work/clone"
dotnet build src/Silo --configuration Release "${quick[@]}"
demo source dotnet run --project src/Silo --configuration Release --no-build --
serve artifacts/bin/IcePipeline.Silo/release/icepipe

say "from the tool's package"
dotnet pack --output "$work/packages" "${quick[@]}"
du -m "$work"/packages/*.nupkg
[[ -z $(find "$work/packages" -name '*.nupkg' -size +250000000c) ]]
dotnet tool install IcePipeline.Tool --tool-path "$work/tool" --source "$work/packages"

say "self-contained"
dotnet publish src/Silo --use-current-runtime --self-contained --output "$work/published" "${quick[@]}"
git diff --exit-code --stat

# The sample in the package's README is the program. The packages stay out of the user's cache, where their version would shadow later builds.
mkdir "$work/sample"
sed -n '/^```csharp/,/^```$/{/^```/!p}' src/Client/README.md >"$work/sample/Program.cs"
version=$(dotnet msbuild src/Client -getProperty:Version)
cache=$(dotnet nuget locals global-packages --list | cut -d ' ' -f 2-)
cd "$work"
kill "$silo"; wait "$silo" || true
silo=
rm -rf clone

demo tool tool/icepipe
demo published env DOTNET_ROOT="$work/no-dotnet" published/icepipe
serve tool/icepipe

say "the client library"
cat >sample/sample.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>$work/packages</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$work/cache</RestorePackagesPath>
    <RestoreAdditionalProjectFallbackFolders>$cache</RestoreAdditionalProjectFallbackFolders>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="IcePipeline.Client" Version="$version" />
  </ItemGroup>
</Project>
PROJECT
tool/icepipe simulate --out few --frames 2 2>/dev/null
dotnet run --project sample -- "$gateway" "$work/few/frames" "$work/few-traced" | grep 'layers over'
say "every way works"
