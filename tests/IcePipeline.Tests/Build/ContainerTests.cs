using System.Text.Json;
using System.Text.RegularExpressions;
using IcePipeline.Benchmarks.Rig;
using Microsoft.Extensions.FileSystemGlobbing;

namespace IcePipeline.Tests.Build;

/// <summary>What can be known of the container's build with no container engine.</summary>
public sealed partial class ContainerTests
{
    private static readonly string[] ItemsThatAreFiles = ["Compile", "EmbeddedResource", "None", "Content", "ProjectReference"];

    [Fact]
    public async Task The_builds_context_holds_every_file_that_publishing_reads()
    {
        var needed = new List<string> { "global.json", "build/RelaxGlibcxxNeed.cs" };
        foreach (var project in Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.csproj", SearchOption.AllDirectories))
        {
            needed.AddRange(await FilesNamedByAsync(project));
        }

        Assert.Contains("LICENSE", needed);
        Assert.Contains("models/default.safetensors", needed);
        Assert.DoesNotContain(needed, file => !IsInContext(file));
        Assert.False(IsInContext("deploy/compose/.env"));
    }

    [Fact]
    public void Compose_builds_the_image_in_one_service()
    {
        var compose = File.ReadAllText(Path.Combine(Repository.Root, "deploy", "compose", "compose.yaml"));

        // Anything under a shared anchor, above the services, would be built by each service that uses it.
        var build = Assert.Single(DockerfileLine().Matches(compose));
        Assert.True(build.Index > compose.IndexOf("\nservices:", StringComparison.Ordinal));
    }

    /// <summary>As Docker reads .dockerignore: the last pattern that matches the path, or a folder above it, decides.</summary>
    private static bool IsInContext(string file) => File.ReadLines(Path.Combine(Repository.Root, ".dockerignore"))
        .LastOrDefault(line => new Matcher(StringComparison.Ordinal).AddInclude(line.TrimStart('!')).AddInclude($"{line.TrimStart('!')}/**").Match(file).HasMatches) is null or ['!', ..];

    /// <summary>MSBuild's own list of the project's files and of the files that define them.</summary>
    private static async Task<IEnumerable<string>> FilesNamedByAsync(string project)
    {
        using var msbuild = new Child("dotnet", ["msbuild", project, "-nodeReuse:false", $"-getItem:{string.Join(',', ItemsThatAreFiles)},PackageReference,PackageVersion"]);
        await Until.HoldsAsync("MSBuild has listed the files", () => msbuild.HasExited && msbuild.Log.TrimEnd().EndsWith('}'));
        using var items = JsonDocument.Parse(msbuild.Log);
        return
        [
            .. from kind in items.RootElement.GetProperty("Items").EnumerateObject()
               from item in kind.Value.EnumerateArray()
               from property in ItemsThatAreFiles.Contains(kind.Name) ? new[] { "FullPath", "DefiningProjectFullPath" } : ["DefiningProjectFullPath"]
               let file = Path.GetRelativePath(Repository.Root, item.GetProperty(property).GetString()!).Replace('\\', '/')
               where !file.StartsWith("..", StringComparison.Ordinal) && !file.StartsWith("artifacts/", StringComparison.Ordinal)
               select file,
        ];
    }

    [GeneratedRegex("dockerfile: deploy/Dockerfile")]
    private static partial Regex DockerfileLine();
}
