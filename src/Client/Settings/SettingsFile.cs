using System.CommandLine;
using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Client.Settings;

/// <summary>A JSON file of flags' values. A key at the top is for every command that has the flag, and an object is for the command of its name.</summary>
internal sealed class SettingsFile
{
    private const int MaxBytes = 1 << 20;

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 8 };

    private readonly Dictionary<(Command Scope, string Flag), string[]> _values = [];
    private readonly List<string> _faults = [];

    /// <exception cref="UnusableInputException">With every unknown key, one a line.</exception>
    public static SettingsFile Read(string path, Command root)
    {
        var file = new SettingsFile();
        try
        {
            using var document = JsonDocument.Parse(Text(path), Lenient);
            file.Add(document.RootElement, root, "");
        }
        catch (JsonException fault) when (fault.Message.Contains("maximum configured depth", StringComparison.Ordinal))
        {
            file._faults.Add($"at line {fault.LineNumber + 1} it nests past the limit of {Lenient.MaxDepth}.");
        }
        catch (JsonException fault)
        {
            file._faults.Add($"it is not JSON at line {fault.LineNumber + 1}, character {fault.BytePositionInLine + 1}. Use straight double quotes, and / or \\\\ in paths.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            file._faults.Add($"the settings cannot be read: {fault.Message}");
        }

        return file._faults.Count == 0 ? file : throw new UnusableInputException(file._faults.Select(fault => $"{path}: {fault}"));
    }

    /// <summary>The values of the narrowest scope that gives any.</summary>
    public string[]? Find(Command command, Option flag) =>
        _values.GetValueOrDefault((command, flag.Name)) ?? (command.Parents.FirstOrDefault() is Command parent ? Find(parent, flag) : null);

    // A pipe has no length to ask for, so the limit is kept by reading no further.
    private static string Text(string path)
    {
        using var file = Directory.Exists(path) ? throw new IOException("this is a folder, not a file.") : File.OpenRead(path);
        var bytes = new byte[MaxBytes + 1];
        return file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) switch
        {
            0 => throw new IOException("the file is empty."),
            > MaxBytes => throw new IOException("it is past the limit of 1 MB."),
            var length => TextFile.Read(bytes[..length]),
        };
    }

    private static string? Scalar(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number => value.GetRawText(),
        _ => null,
    };

    private void Add(JsonElement settings, Command scope, string prefix)
    {
        if (settings.ValueKind != JsonValueKind.Object)
        {
            _faults.Add("it must hold one JSON object, such as {\"store\": \"DIR\"}.");
            return;
        }

        string[] flags = [.. AmbientSettings.FlagsWithin(scope).Select(flag => flag.Name[2..]).Distinct().Order(StringComparer.Ordinal)];
        foreach (var (key, value) in settings.EnumerateObject().Select(entry => (entry.Name, entry.Value)))
        {
            var name = key.Trim().TrimStart('-').Replace('_', '-').ToLowerInvariant();
            string?[] values = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(Scalar)] : [Scalar(value)];
            if (value.ValueKind == JsonValueKind.Object && scope.Subcommands.FirstOrDefault(command => command.Name == name) is { } command)
            {
                Add(value, command, $"{prefix}{key}.");
            }
            else if (!flags.Contains(name))
            {
                var alike = flags.Where(flag => name.Length >= 3 && flag.StartsWith(name[..3], StringComparison.Ordinal)).ToList();
                _faults.Add($"'{prefix}{key}' is neither a command nor a flag that takes a value.{(alike.Count > 0 ? $" Did you mean {string.Join(" or ", alike)}?" : "")}");
            }
            else if (values.Contains(null))
            {
                _faults.Add($"'{prefix}{key}' must be text, a number, or a list of those.");
            }
            else if (!_values.TryAdd((scope, $"--{name}"), values!))
            {
                _faults.Add($"'{prefix}{key}' is given twice.");
            }
        }
    }
}
