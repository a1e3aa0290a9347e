using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Islands.Runtime.Cluster;

/// <summary>
/// A cluster's authority, and the certificate that its nodes and clients show each other. Whoever has the set can run programs
/// on every node. The authority's key is not kept, so nobody can add to the set.
/// </summary>
internal sealed class Certificates
{
    private const string AuthorityFile = "authority.pem";
    private const string CertificateFile = "member.pem";
    private const string KeyFile = "member.key";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly X509Certificate2 _authority;

    private Certificates(string folder)
    {
        Folder = folder;
        _authority = X509Certificate2.CreateFromPem(File.ReadAllText(Path.Combine(folder, AuthorityFile)));
        using var member =
            X509Certificate2.CreateFromPemFile(Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));

        // Windows cannot use a key for TLS that was read from PEM alone.
        Own = X509CertificateLoader.LoadPkcs12(member.Export(X509ContentType.Pkcs12), null);
    }

    public static IReadOnlyList<string> FileNames { get; } = [AuthorityFile, CertificateFile, KeyFile];

    public string Folder { get; }

    public X509Certificate2 Own { get; }

    private static string DefaultFolder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "islands",
        "certs");

    /// <summary>Reads a set; with no folder, the user's own, which is made the first time.</summary>
    public static Certificates Load(string? folder)
    {
        if (folder is null && !Directory.Exists(DefaultFolder))
        {
            CreateDefault();
        }

        folder ??= DefaultFolder;
        try
        {
            var set = new Certificates(folder);
            return set.FaultOf(set.Own) is { } fault ? throw new CryptographicException($"{CertificateFile} {fault}.") : set;
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"Cannot use the certificates in {folder}: {fault.Message} 'islands certs DIR' makes a set.");
        }
    }

    public static void Create(string folder)
    {
        if (FileNames.Any(name => File.Exists(Path.Combine(folder, name))))
        {
            throw new InputException($"{folder} already holds certificates. They are left as they are.");
        }

        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        }

        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddYears(20));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(
            $"CN=Islands cluster {RandomNumberGenerator.GetHexString(8)}", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        using var authority = request.CreateSelfSigned(from, until);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        request = new CertificateRequest("CN=Islands member", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        OidCollection serverAndClient = [new("1.3.6.1.5.5.7.3.1"), new("1.3.6.1.5.5.7.3.2")];
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(serverAndClient, critical: false));
        using var member = request.Create(authority, from, until, [1, .. RandomNumberGenerator.GetBytes(15)]);

        Write(Path.Combine(folder, AuthorityFile), authority.ExportCertificatePem());
        Write(Path.Combine(folder, CertificateFile), member.ExportCertificatePem());
        Write(Path.Combine(folder, KeyFile), key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>
    /// What is wrong with a peer's certificate, as a phrase such as "has expired", or null if it is one of ours.
    /// </summary>
    public string? FaultOf(X509Certificate? certificate)
    {
        if (certificate is null)
        {
            return "is missing";
        }

        using var peer = new X509Certificate2(certificate);
        using var chain = new X509Chain { ChainPolicy = Policy() };
        return chain.Build(peer) ? null
            : Array.TrueForAll(chain.ChainStatus, s => s.Status == X509ChainStatusFlags.NotTimeValid)
                ? "has expired, or a clock is wrong"
            : "was made for another cluster";
    }

    /// <summary>Trusts this cluster's authority alone, and fetches nothing.</summary>
    public X509ChainPolicy Policy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { _authority },
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };

    // Several nodes may start at once, so the set is made aside and moved into place whole.
    private static void CreateDefault()
    {
        var draft = $"{DefaultFolder}-{Guid.NewGuid():N}";
        Create(draft);
        try
        {
            Directory.Move(draft, DefaultFolder);
        }
        catch (IOException) when (Directory.Exists(DefaultFolder))
        {
            Directory.Delete(draft, recursive: true);
        }
    }

    private static void Write(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        using var writer = new StreamWriter(path, options);
        writer.WriteLine(text);
    }
}
