# Uses each file named on standard input as a key, and prints what came of each step.
require "openssl"

def step(path, name)
  puts "#{path} #{name} #{yield.to_s.unpack1('H*')}"
rescue OpenSSL::OpenSSLError, ArgumentError, NoMethodError
  nil
end

$stdin.each_line(chomp: true) do |path|
  key = nil
  step(path, "read") do
    data = File.binread(path)
    key = path.end_with?(".crt") ? OpenSSL::X509::Certificate.new(data).public_key : OpenSSL::PKey.read(data)
    key.class
  end
  next unless key

  step(path, "public") { key.public_to_pem }
  step(path, "write") { key.to_pem }
  step(path, "copy") { key.dup.public_to_der }
  step(path, "group") { key.group.order }
  step(path, "point") { key.public_key.to_bn }
  next unless path.end_with?(".key")

  step(path, "sign") { key.verify("SHA256", key.sign("SHA256", "text"), "text") }
  step(path, "derive") { key.derive(key) }
end
puts "done"
