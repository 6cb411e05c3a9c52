using System.Text.RegularExpressions;

namespace IcePipeline.Storage;

internal static partial class StoreKeys
{
    public static bool IsValid(string key) => Valid().IsMatch(key);

    public static string Checked(string key) => IsValid(key) ? key : throw new ArgumentException($"'{key}' is not a key.", nameof(key));

    [GeneratedRegex(@"\A[a-z0-9_-]+(/[a-z0-9_-]+)*\z")]
    private static partial Regex Valid();
}
