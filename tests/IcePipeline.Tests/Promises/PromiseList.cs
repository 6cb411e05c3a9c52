namespace IcePipeline.Tests.Promises;

/// <summary>A checked-in list, in tests/promises, of what programs may rely on. Lines are added to it, and never taken out.</summary>
internal static class PromiseList
{
    public const string AddVariable = "ICEPIPE_TEST_PROMISE";

    public static void Hold(string name, IEnumerable<string> offered)
    {
        var (path, now) = (Path.Combine(Repository.Root, "tests", "promises", name), offered.ToHashSet());
        if (Environment.GetEnvironmentVariable(AddVariable) == "add")
        {
            File.WriteAllText(path, string.Concat(now.Union(File.ReadAllLines(path)).Order(StringComparer.Ordinal).Select(line => $"{line}\n")));
        }

        var promised = File.ReadAllLines(path);
        Assert.True(promised.All(now.Contains), $"These were promised in {name}, and are gone. Bring them back:\n{string.Join('\n', promised.Except(now))}");
        Assert.True(now.IsSubsetOf(promised), $"These are new. To promise them for good, run the tests with {AddVariable}=add:\n{string.Join('\n', now.Except(promised))}");
    }
}
