using System.Text.RegularExpressions;
using IcePipeline.Common;

namespace IcePipeline.Storage.Blobs;

/// <summary>az://CONTAINER/NAME, where the name is a blob's, a prefix's, or empty.</summary>
internal sealed partial record BlobLocation(string Container, string Name)
{
    public const string Scheme = "az://";

    // The service's limits.
    private const int MaxNameLength = 1024, MaxParts = 254;

    /// <summary>What the names under this location begin with.</summary>
    public string Prefix => Name.Length > 0 ? Name + "/" : "";

    /// <exception cref="UnusableInputException">The text is not repeated, since it may hold a secret.</exception>
    public static BlobLocation Parse(string text)
    {
        var parts = text[Scheme.Length..].TrimEnd('/').Split('/', 2);
        var name = parts is [_, var rest] ? rest : "";
        var fault = text.Contains('?') ? $"it cannot hold a '?'. A SAS goes in ${AzureAccount.SasVariable}"
            : !ContainerName().IsMatch(parts[0]) ? "a container's name is 3 to 63 lower-case letters, digits and single hyphens"
            : FaultOf(name);
        return fault is null ? new(parts[0], name) : throw new UnusableInputException($"That is not a location of the form {Scheme}CONTAINER/PREFIX: {fault}.");
    }

    /// <exception cref="IOException">No blob can safely be addressed by that name.</exception>
    public BlobLocation Join(string path) => path.Length == 0 ? this
        : FaultOf(Prefix + path) is { } fault ? throw new IOException($"{this}/{path}: {fault}.")
        : this with { Name = Prefix + path };

    public override string ToString() => Name.Length > 0 ? $"{Scheme}{Container}/{Name}" : Scheme + Container;

    // A URL drops '.' and '..', and the service reads '\' as '/': such a name would reach another blob than it says.
    private static string? FaultOf(string name) => name.Length == 0 ? null
        : name.Length > MaxNameLength || name.Count('/') >= MaxParts ? $"a blob's name has at most {MaxNameLength} characters and {MaxParts} parts"
        : name.Any(c => c == '\\' || char.IsControl(c)) || name.Split('/').Any(part => part is "" or "." or "..")
            ? "a blob's name cannot have a backslash, a control character, or a part that is empty, '.' or '..'"
            : null;

    [GeneratedRegex(@"\A(?=.{3,63}\z)[a-z0-9]+(-[a-z0-9]+)*\z")]
    private static partial Regex ContainerName();
}
