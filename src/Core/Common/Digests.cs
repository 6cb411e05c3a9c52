using System.Security.Cryptography;
using System.Text.Json;

namespace IcePipeline.Common;

/// <summary>SHA-256 in lower-case hexadecimal, and the store's keys made from it.</summary>
internal static class Digests
{
    public static string OfBytes(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>Of values as a JSON array, so that a setting added to a record becomes part of the digest by itself.</summary>
    public static string OfValues(params object?[] values) => OfBytes(JsonSerializer.SerializeToUtf8Bytes(values, Json.Compact));

    /// <summary>Spreads entries over 256 folders.</summary>
    public static string Key(string folder, string digest) => $"{folder}/{digest[..2]}/{digest[2..]}";
}
