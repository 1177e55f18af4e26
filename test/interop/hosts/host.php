<?php
// Uses each file named on standard input as a key, and prints what came of each step.

function step(string $path, string $name, mixed $result): void
{
    if ($result !== false) {
        echo "$path $name ", bin2hex(serialize($result)), "\n";
    }
}

foreach (file("php://stdin", FILE_IGNORE_NEW_LINES) as $path) {
    $private = str_ends_with($path, ".key");
    $data = file_get_contents($path);
    $key = $private ? openssl_pkey_get_private($data) : openssl_pkey_get_public($data);
    if ($key === false) {
        continue;
    }
    $details = openssl_pkey_get_details($key);
    step($path, "read", true);
    step($path, "details", $details);
    if (!$private || $details === false) {
        continue;
    }
    step($path, "write", openssl_pkey_export($key, $pem) ? $pem : false);
    step($path, "sign", @openssl_sign("text", $signature, $key, "sha256")
        && @openssl_verify("text", $signature, $details["key"], "sha256") === 1);
    step($path, "derive", @openssl_pkey_derive($details["key"], $key));
}
echo "done\n";
