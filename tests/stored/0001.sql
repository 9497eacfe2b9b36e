BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_tokens (
	id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	digest VARCHAR(64) NOT NULL, 
	endpoints JSON NOT NULL, 
	allows_all BOOLEAN NOT NULL, 
	used_at DATETIME, 
	revoked_at DATETIME, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_api_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_api_tokens_digest UNIQUE (digest)
);
INSERT INTO "api_tokens" VALUES(1,'Paywall','01280c3f43bf92536c5e8f49e45822d43c7ff99081b1e179e2b08334d2200d62','["content-access/list"]',0,NULL,NULL,'2026-05-14 09:00:00.000000');
INSERT INTO "api_tokens" VALUES(2,'test','dc82b4d91369ec6dbda5466d41b9d14a76cde9aab21fc260bb5221e1815e972e','["content-access/list"]',0,NULL,NULL,'2027-03-10 09:00:00.000000');
CREATE TABLE audit_log (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action VARCHAR(80) NOT NULL, 
	actor_id INTEGER, 
	token_id INTEGER, 
	customer_id INTEGER, 
	rows JSON NOT NULL, 
	CONSTRAINT pk_audit_log PRIMARY KEY (id), 
	CONSTRAINT fk_audit_log_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_customer_id FOREIGN KEY(customer_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_token_id FOREIGN KEY(token_id) REFERENCES api_tokens (id)
);
INSERT INTO "audit_log" VALUES(1,'2026-05-14 09:00:00.000000','admin_tokens.create_view',4,NULL,NULL,'{"api_tokens/1": {}}');
INSERT INTO "audit_log" VALUES(2,'2026-11-15 08:05:00.000000','admin_payments.refund',4,NULL,10,'{"payments/6": {"status": ["paid", "refunded"], "refunded_amount": [0, 10000]}}');
INSERT INTO "audit_log" VALUES(3,'2026-12-10 08:30:00.000000','admin_payments.create_view',4,NULL,2,'{"payments/7": {"status": ["pending", "paid"]}, "subscriptions/12": {}, "families/3": {}}');
INSERT INTO "audit_log" VALUES(4,'2027-03-04 05:18:00.000000','admin_payments.mark',4,NULL,7,'{"payments/12": {"status": ["pending", "paid"]}}');
INSERT INTO "audit_log" VALUES(5,'2027-03-08 07:46:00.000000','admin_webhooks.create_view',4,NULL,NULL,'{"webhook_endpoints/1": {}}');
INSERT INTO "audit_log" VALUES(6,'2027-03-09 08:23:00.000000','admin_payments.create_view',4,NULL,38,'{"users/38": {}, "payments/17": {}}');
INSERT INTO "audit_log" VALUES(7,'2027-03-10 09:00:00.000000','admin_webhooks.show',4,NULL,NULL,'{"webhook_endpoints/1": {}}');
CREATE TABLE auto_renewals (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	family_id INTEGER, 
	is_on BOOLEAN NOT NULL, 
	customer_ref VARCHAR(255) NOT NULL, 
	card_ref VARCHAR(255) NOT NULL, 
	card_label VARCHAR(100) NOT NULL, 
	check_at DATETIME NOT NULL, 
	announced_for DATETIME, 
	payment_id INTEGER, 
	renews_from DATETIME, 
	declines INTEGER NOT NULL, 
	CONSTRAINT pk_auto_renewals PRIMARY KEY (id), 
	CONSTRAINT fk_auto_renewals_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_auto_renewals_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_auto_renewals_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_auto_renewals_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_auto_renewals_family_id UNIQUE (family_id), 
	CONSTRAINT uq_auto_renewals_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_auto_renewals_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "auto_renewals" VALUES(1,1,7,1,1,'demo','demo','Visa •••• 4242','2026-09-06 04:55:00.000000',NULL,NULL,NULL,0);
CREATE TABLE card_attempts (
	id INTEGER NOT NULL, 
	"key" VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	payment_id INTEGER, 
	renewal_id INTEGER, 
	session_ref VARCHAR(255), 
	session_url TEXT, 
	intent_ref VARCHAR(255), 
	is_accepted BOOLEAN NOT NULL, 
	is_disputed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	check_at DATETIME NOT NULL, 
	CONSTRAINT pk_card_attempts PRIMARY KEY (id), 
	CONSTRAINT ck_card_attempts_subject CHECK ((kind = 'new_card') = (payment_id IS NULL)), 
	CONSTRAINT fk_card_attempts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_card_attempts_renewal_id FOREIGN KEY(renewal_id) REFERENCES auto_renewals (id), 
	CONSTRAINT uq_card_attempts_key UNIQUE ("key"), 
	CONSTRAINT ck_card_attempts_attemptkind CHECK (kind IN ('checkout', 'off_session', 'new_card')), 
	CONSTRAINT ck_card_attempts_attemptstate CHECK (state IN ('open', 'succeeded', 'failed'))
);
INSERT INTO "card_attempts" VALUES(1,'v82t0bmyil8itp6rmxzdiwuxinmkw1pt','checkout','open',18,NULL,NULL,NULL,NULL,0,0,'2027-03-10 09:00:00.000000','2027-03-10 09:05:00.000000');
CREATE TABLE child_options (
	id INTEGER NOT NULL, 
	family_type_id INTEGER NOT NULL, 
	child_type_id INTEGER NOT NULL, 
	price BIGINT, 
	CONSTRAINT pk_child_options PRIMARY KEY (id), 
	CONSTRAINT fk_child_options_child_type_id FOREIGN KEY(child_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_child_options_family_type_id FOREIGN KEY(family_type_id) REFERENCES family_types (id)
);
INSERT INTO "child_options" VALUES(1,1,3,NULL);
INSERT INTO "child_options" VALUES(2,2,3,NULL);
INSERT INTO "child_options" VALUES(3,3,3,NULL);
INSERT INTO "child_options" VALUES(4,4,3,6150);
INSERT INTO "child_options" VALUES(5,4,4,12300);
INSERT INTO "child_options" VALUES(6,5,3,NULL);
CREATE TABLE content_access (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	description VARCHAR(100) NOT NULL, 
	CONSTRAINT pk_content_access PRIMARY KEY (id), 
	CONSTRAINT uq_content_access_code UNIQUE (code)
);
INSERT INTO "content_access" VALUES(1,'web','All articles');
INSERT INTO "content_access" VALUES(2,'club','Club events and podcasts');
CREATE TABLE families (
	id INTEGER NOT NULL, 
	owner_id INTEGER NOT NULL, 
	name VARCHAR(100), 
	offered_to_id INTEGER, 
	created_at DATETIME NOT NULL, 
	invitations_sent INTEGER NOT NULL, 
	invitations_since DATETIME, 
	CONSTRAINT pk_families PRIMARY KEY (id), 
	CONSTRAINT fk_families_offered_to_id FOREIGN KEY(offered_to_id) REFERENCES users (id), 
	CONSTRAINT fk_families_owner_id FOREIGN KEY(owner_id) REFERENCES users (id)
);
INSERT INTO "families" VALUES(1,1,NULL,NULL,'2025-09-16 06:00:00.000000',0,NULL);
INSERT INTO "families" VALUES(2,7,NULL,8,'2026-04-04 04:20:00.000000',0,NULL);
INSERT INTO "families" VALUES(3,2,'Lumen Studio',NULL,'2026-12-10 08:30:00.000000',1,'2027-03-07 07:09:00.000000');
INSERT INTO "families" VALUES(4,25,NULL,NULL,'2027-01-24 06:15:00.000000',1,'2027-03-09 08:23:00.000000');
INSERT INTO "families" VALUES(5,9,NULL,NULL,'2027-02-08 05:30:00.000000',0,NULL);
CREATE TABLE family_history (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	change VARCHAR(40) NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	person_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_family_history PRIMARY KEY (id), 
	CONSTRAINT fk_family_history_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_family_history_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_history_person_id FOREIGN KEY(person_id) REFERENCES users (id), 
	CONSTRAINT ck_family_history_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "family_history" VALUES(1,1,'2025-09-16 06:00:00.000000','started','customer',1,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(2,1,'2025-09-17 06:37:00.000000','activated','customer',5,5,'{}');
INSERT INTO "family_history" VALUES(3,1,'2026-02-03 07:20:00.000000','activated','customer',6,6,'{}');
INSERT INTO "family_history" VALUES(4,2,'2026-04-04 04:20:00.000000','started','customer',7,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(5,2,'2026-04-04 04:20:00.000000','activated','customer',8,8,'{}');
INSERT INTO "family_history" VALUES(6,1,'2026-09-06 04:55:00.000000','renewed','customer',1,NULL,'{"end_at": "2027-09-16T06:00:00Z", "count": 2}');
INSERT INTO "family_history" VALUES(7,3,'2026-12-10 08:30:00.000000','started','staff',4,NULL,'{"count": 33}');
INSERT INTO "family_history" VALUES(8,3,'2026-12-11 04:07:00.000000','named','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(9,3,'2026-12-11 04:07:00.000000','join_link_set','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(10,3,'2026-12-11 04:07:00.000000','activated','customer',11,11,'{}');
INSERT INTO "family_history" VALUES(11,3,'2026-12-12 04:44:00.000000','activated','customer',12,12,'{}');
INSERT INTO "family_history" VALUES(12,3,'2026-12-15 06:35:00.000000','activated','customer',13,13,'{}');
INSERT INTO "family_history" VALUES(13,3,'2026-12-19 04:03:00.000000','activated','customer',14,14,'{}');
INSERT INTO "family_history" VALUES(14,3,'2026-12-22 05:54:00.000000','activated','customer',15,15,'{}');
INSERT INTO "family_history" VALUES(15,3,'2026-12-26 08:22:00.000000','activated','customer',16,16,'{}');
INSERT INTO "family_history" VALUES(16,3,'2026-12-29 05:13:00.000000','activated','customer',17,17,'{}');
INSERT INTO "family_history" VALUES(17,3,'2027-01-02 07:41:00.000000','activated','customer',18,18,'{}');
INSERT INTO "family_history" VALUES(18,3,'2027-01-05 04:32:00.000000','activated','customer',19,19,'{}');
INSERT INTO "family_history" VALUES(19,3,'2027-01-09 07:00:00.000000','activated','customer',20,20,'{}');
INSERT INTO "family_history" VALUES(20,3,'2027-01-12 08:51:00.000000','activated','customer',21,21,'{}');
INSERT INTO "family_history" VALUES(21,3,'2027-01-16 06:19:00.000000','activated','customer',22,22,'{}');
INSERT INTO "family_history" VALUES(22,3,'2027-01-19 08:10:00.000000','activated','customer',23,23,'{}');
INSERT INTO "family_history" VALUES(23,3,'2027-01-23 05:38:00.000000','activated','customer',24,24,'{}');
INSERT INTO "family_history" VALUES(24,4,'2027-01-24 06:15:00.000000','started','customer',25,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(25,3,'2027-01-26 07:29:00.000000','activated','customer',26,26,'{}');
INSERT INTO "family_history" VALUES(26,3,'2027-01-30 04:57:00.000000','activated','customer',27,27,'{}');
INSERT INTO "family_history" VALUES(27,3,'2027-02-02 06:48:00.000000','activated','customer',28,28,'{}');
INSERT INTO "family_history" VALUES(28,3,'2027-02-06 04:16:00.000000','activated','customer',29,29,'{}');
INSERT INTO "family_history" VALUES(29,5,'2027-02-08 05:30:00.000000','started','customer',9,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(30,3,'2027-02-09 06:07:00.000000','activated','customer',30,30,'{}');
INSERT INTO "family_history" VALUES(31,3,'2027-02-13 08:35:00.000000','activated','customer',31,31,'{}');
INSERT INTO "family_history" VALUES(32,3,'2027-02-16 05:26:00.000000','activated','customer',32,32,'{}');
INSERT INTO "family_history" VALUES(33,3,'2027-02-20 07:54:00.000000','activated','customer',33,33,'{}');
INSERT INTO "family_history" VALUES(34,3,'2027-02-23 04:45:00.000000','activated','customer',34,34,'{}');
INSERT INTO "family_history" VALUES(35,4,'2027-02-26 06:36:00.000000','activated','customer',35,35,'{}');
INSERT INTO "family_history" VALUES(36,3,'2027-02-27 07:13:00.000000','activated','customer',36,36,'{}');
INSERT INTO "family_history" VALUES(37,3,'2027-03-02 04:04:00.000000','activated','customer',37,37,'{}');
INSERT INTO "family_history" VALUES(38,3,'2027-03-05 05:55:00.000000','removed','customer',2,11,'{}');
INSERT INTO "family_history" VALUES(39,3,'2027-03-05 05:55:00.000000','manager_added','customer',2,NULL,'{"email": "alex.berg@lumen.example.com"}');
INSERT INTO "family_history" VALUES(40,3,'2027-03-05 05:55:00.000000','seats_added','customer',2,NULL,'{"count": 2}');
INSERT INTO "family_history" VALUES(41,2,'2027-03-06 06:32:00.000000','renewed','customer',7,NULL,'{"end_at": "2028-04-04T04:20:00Z", "count": 1}');
INSERT INTO "family_history" VALUES(42,2,'2027-03-06 06:32:00.000000','offered','customer',7,8,'{}');
INSERT INTO "family_history" VALUES(43,3,'2027-03-07 07:09:00.000000','invited','customer',2,NULL,'{"count": 1, "email": "iris.moreau@lumen.example.com"}');
INSERT INTO "family_history" VALUES(44,1,'2027-03-08 07:46:00.000000','noted','customer',1,NULL,'{}');
INSERT INTO "family_history" VALUES(45,4,'2027-03-09 08:23:00.000000','invited','customer',25,NULL,'{"count": 1, "email": "tomas@example.com"}');
CREATE TABLE family_managers (
	family_id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_family_managers PRIMARY KEY (family_id, user_id), 
	CONSTRAINT fk_family_managers_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_managers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "family_managers" VALUES(3,12);
CREATE TABLE family_types (
	id INTEGER NOT NULL, 
	parent_type_id INTEGER NOT NULL, 
	count INTEGER, 
	donation_method VARCHAR(40) NOT NULL, 
	days INTEGER, 
	is_paid BOOLEAN NOT NULL, 
	link_lifetime VARCHAR(20), 
	swaps_per_term INTEGER, 
	grace VARCHAR(20), 
	CONSTRAINT pk_family_types PRIMARY KEY (id), 
	CONSTRAINT ck_family_types_days CHECK ((donation_method = 'fixed_days') = (days IS NOT NULL)), 
	CONSTRAINT ck_family_types_count CHECK (count BETWEEN 0 AND 100000), 
	CONSTRAINT fk_family_types_parent_type_id FOREIGN KEY(parent_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_family_types_parent_type_id UNIQUE (parent_type_id), 
	CONSTRAINT ck_family_types_donationmethod CHECK (donation_method IN ('copy', 'fixed_days'))
);
INSERT INTO "family_types" VALUES(1,5,4,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(2,6,1,'copy',NULL,1,NULL,0,'1 day');
INSERT INTO "family_types" VALUES(3,7,0,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(4,8,NULL,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(5,9,3,'fixed_days',30,0,'90 days',NULL,NULL);
CREATE TABLE figures (
	id INTEGER NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (id)
);
INSERT INTO "figures" VALUES(1,'{"counted_at": "2027-03-10T09:00:00Z", "active_owners": 5, "seats_taken": 28, "seats_unused": 18, "seats_opened": 46, "paying_subscribers": 31, "unused_paid_seats": 16, "gifts_waiting": 2, "activations": {"2026-12-21": 2, "2026-12-28": 2, "2027-01-04": 2, "2027-01-11": 2, "2027-01-18": 2, "2027-01-25": 2, "2027-02-01": 2, "2027-02-08": 2, "2027-02-15": 2, "2027-02-22": 3, "2027-03-01": 1, "2027-03-08": 0}}');
CREATE TABLE gifts (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	recipient_email VARCHAR(254), 
	starts_at DATETIME, 
	code VARCHAR(32), 
	timezone VARCHAR(64) NOT NULL, 
	locale VARCHAR(10) NOT NULL, 
	recipient_name VARCHAR(100), 
	donor_name VARCHAR(254) NOT NULL, 
	message VARCHAR(500), 
	due_at DATETIME, 
	error VARCHAR(500), 
	sent_at DATETIME, 
	recipient_id INTEGER, 
	subscription_id INTEGER, 
	made_account BOOLEAN NOT NULL, 
	has_bounced BOOLEAN NOT NULL, 
	is_reminded BOOLEAN NOT NULL, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_gifts PRIMARY KEY (id), 
	CONSTRAINT ck_gifts_sent CHECK (status <> 'sent' OR subscription_id IS NOT NULL), 
	CONSTRAINT ck_gifts_due CHECK (status = 'not_sent' OR due_at IS NULL), 
	CONSTRAINT ck_gifts_recipient CHECK (code IS NOT NULL OR recipient_email IS NOT NULL), 
	CONSTRAINT fk_gifts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_gifts_recipient_id FOREIGN KEY(recipient_id) REFERENCES users (id), 
	CONSTRAINT fk_gifts_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_gifts_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_gifts_code UNIQUE (code), 
	CONSTRAINT uq_gifts_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_gifts_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_gifts_giftstatus CHECK (status IN ('not_sent', 'sent', 'canceled'))
);
INSERT INTO "gifts" VALUES(1,9,'sent','tomas@example.com','2026-12-24 08:00:00.000000',NULL,'Europe/Bratislava','en','Tomáš','Hana Nováková','Try it, you will like it.',NULL,NULL,'2026-12-25 07:45:00.000000',3,19,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(2,14,'not_sent',NULL,NULL,'8aq8f9xknf8tkb3c5l2wnhj5gzl07amu','Europe/Bratislava','en','Mrs Kováčová','Hana Nováková','Thank you for watering the plants.',NULL,NULL,NULL,NULL,NULL,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(3,16,'not_sent','klara@example.com','2027-03-21 08:00:00.000000',NULL,'Europe/Bratislava','en','Klára','Hana Nováková','Happy birthday! A year of good mornings.','2027-03-21 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,2,'1 year',NULL);
CREATE TABLE join_links (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	domains JSON NOT NULL, 
	CONSTRAINT pk_join_links PRIMARY KEY (id), 
	CONSTRAINT fk_join_links_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_join_links_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_join_links_code UNIQUE (code), 
	CONSTRAINT uq_join_links_family_id_type_id UNIQUE (family_id, type_id)
);
INSERT INTO "join_links" VALUES(1,3,3,'6nnzp7z1pazcasusbygxay9kpshcll40','["lumen.example.com"]');
CREATE TABLE mailed_links (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	purpose VARCHAR(40) NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	leads_to VARCHAR(500), 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_mailed_links PRIMARY KEY (id), 
	CONSTRAINT fk_mailed_links_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_mailed_links_code UNIQUE (code), 
	CONSTRAINT ck_mailed_links_purpose CHECK (purpose IN ('sign_in', 'reset_password', 'confirm_address', 'change_address'))
);
INSERT INTO "mailed_links" VALUES(1,'50kz05ncgm04wbcwq36ofu28x1n7ksgm','sign_in',7,'ingrid.sand@example.com',NULL,'2026-05-04 04:20:00.000000');
INSERT INTO "mailed_links" VALUES(2,'kgadm34rsqel1zzmu29890dmpxlseu20','sign_in',9,'amara.diallo@example.com',NULL,'2026-12-10 05:00:00.000000');
INSERT INTO "mailed_links" VALUES(3,'lyh65sp0jwh6o5dasdginvqn53rxldbm','sign_in',3,'tomas@example.com','/gifts','2027-01-24 07:45:00.000000');
INSERT INTO "mailed_links" VALUES(4,'b0o4xxwv0lzss29rdqkgbl1kypex093b','sign_in',25,'lubica.stastna@example.com',NULL,'2027-02-23 06:15:00.000000');
INSERT INTO "mailed_links" VALUES(5,'a6okohfi1lwcyh0yovyesqvci96xagq9','sign_in',9,'amara.diallo@example.com',NULL,'2027-03-10 05:30:00.000000');
INSERT INTO "mailed_links" VALUES(6,'2rl8hasucg1pesbpovrz4d4s72ylpf4b','sign_in',12,'alex.berg@lumen.example.com','/families/3','2027-04-04 05:55:00.000000');
INSERT INTO "mailed_links" VALUES(7,'y2n2boaoxz2qs4yc7ljqps270a6f9ro0','sign_in',7,'ingrid.sand@example.com',NULL,'2027-04-05 06:32:00.000000');
CREATE TABLE mails (
	id INTEGER NOT NULL, 
	notice VARCHAR(40) NOT NULL, 
	priority INTEGER NOT NULL, 
	recipient VARCHAR(254) NOT NULL, 
	user_id INTEGER, 
	locale VARCHAR(10) NOT NULL, 
	variables JSON NOT NULL, 
	about_id INTEGER, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_mails PRIMARY KEY (id), 
	CONSTRAINT fk_mails_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_mails_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "mails" VALUES(1,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "6703428120", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/07mlyxjpv484vjetucsp5jvenp9gpzsm", "start_at": "2025-07-18T11:00:00+02:00", "end_at": "2025-08-18T11:00:00+02:00", "seats": 0}',1,NULL,'lp524g73ec3jooxijbto74wlhtntly07','queued',0,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(2,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "5783389261", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/anacpab6hho2ytb8vx3ih7ef0juvpqxk", "start_at": "2025-09-16T08:00:00+02:00", "end_at": "2026-09-16T08:00:00+02:00", "seats": 4}',2,NULL,'awb4k5m70g60eqpo4j7njnbznulg6ecm','queued',0,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(3,'payment_paid',1,'ingrid.sand@example.com',7,'en','{"has_password": false, "variable_symbol": "1366087261", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/6a139mky1y9x14zrhuojq5slwc2vyh14", "start_at": "2026-04-04T06:20:00+02:00", "end_at": "2027-04-04T06:20:00+02:00", "seats": 3}',3,'/link/50kz05ncgm04wbcwq36ofu28x1n7ksgm','dw8uqipj972krbgirqnroa8dwefj36f1','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(4,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "9462345296", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/02lfpgkdvhqzstx8odrtoxh3k0dhh7md", "start_at": "2026-09-16T08:00:00+02:00", "end_at": "2027-09-16T08:00:00+02:00", "seats": 4}',4,NULL,'z2n6po73sbp7iolg7e5w3uxg2960hej4','queued',0,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(5,'payment_paid',1,'amara.diallo@example.com',9,'en','{"has_password": false, "variable_symbol": "5533763740", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/5st2mr34rauvm2hq57tdrgzr4b2rdn6o", "start_at": "2026-11-10T06:00:00+01:00", "end_at": "2027-11-10T06:00:00+01:00", "seats": 0}',5,'/link/kgadm34rsqel1zzmu29890dmpxlseu20','pq2u83em4o9zbt29d27phl37eskotuh9','queued',0,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(6,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "7623089680", "amount": 215500, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/jpw99gl9et4oql9gbx6jlkz8bvnh970h", "start_at": "2026-12-10T09:30:00+01:00", "end_at": "2027-12-10T09:30:00+01:00", "seats": 33}',7,NULL,'2j5v9jkvdycv5gqh7ysj4z8gllalrmew','queued',0,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(7,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "1604108733", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/ox9b56ree3n0apsswkq868ctdqandn3r", "start_at": "2026-12-11T05:07:00+01:00", "end_at": "2027-12-11T05:07:00+01:00", "seats": 0}',8,NULL,'kystm53m0f1wwi2j06xgk39ffwenwghq','queued',0,'2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(8,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "1479194173", "donated_to_email": "tomas@example.com", "gift_starts_at": "2026-12-24T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/mqbxul8izu0w5yadlfkf73eygdjb9ftb"}',1,NULL,'z5nn9cw95upk0x9w3gg7amyqnov9qvfp','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(9,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "1479194173", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/mqbxul8izu0w5yadlfkf73eygdjb9ftb", "start_at": null, "end_at": null, "seats": 0}',9,NULL,'2j9b6hras71uy5zxeq96e8nitcgnfctf','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(10,'new_subscription_gift',1,'tomas@example.com',3,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Tom\u00e1\u0161", "message": "Try it, you will like it.", "subscription": "Web, monthly", "start_at": "2026-12-25T08:45:00+01:00", "end_at": "2027-01-25T08:45:00+01:00"}',1,'/link/lyh65sp0jwh6o5dasdginvqn53rxldbm','c4b4r2auquqkfofrlib1n4d569g35s0f','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(11,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "tomas@example.com", "subscription": "Web, monthly"}',NULL,NULL,'2rksv5liq7l79spmw4rm613osccdcvte','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(12,'payment_paid',1,'lubica.stastna@example.com',25,'en','{"has_password": false, "variable_symbol": "4658461987", "amount": 22000, "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/52njoan4qi4mlnnazf34qt22qgpg9whw", "start_at": "2027-01-24T07:15:00+01:00", "end_at": "2028-01-24T07:15:00+01:00", "seats": 3}',10,'/link/b0o4xxwv0lzss29rdqkgbl1kypex093b','rkyq6p612eyzqbplnvmw8n8qb3480dy8','queued',0,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(13,'payment_paid',1,'amara.diallo@example.com',9,'en','{"has_password": false, "variable_symbol": "3098186466", "amount": 5466, "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/je89cpi254xjpoxbmmm9tj2qacy9juc0", "start_at": "2027-02-08T06:30:00+01:00", "end_at": "2028-02-08T06:30:00+01:00", "seats": 1}',11,'/link/a6okohfi1lwcyh0yovyesqvci96xagq9','mxhzdsb0e6j20wtr7veeg7fsb80bbmfy','queued',0,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(14,'payment_undelivered',1,'ingrid.sand@example.com',7,'en','{"has_password": true, "variable_symbol": "6041110965", "amount": 819, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/0ihn4njuzph2o2ubkch3niv63trcl6xb"}',12,NULL,'x26jz92rhn62xi6m2dz4rvr20ezg5mzd','queued',0,'2027-03-04 05:18:00.000000','2027-03-04 05:18:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(15,'family_member_removed',1,'luca.marin@lumen.example.com',11,'en','{"owner": "Marek Lindner", "from_at": null}',NULL,NULL,'ymal89osfr8kzwrbeelgqsg4g6gwef4b','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(16,'family_manager_appointed',1,'alex.berg@lumen.example.com',12,'en','{"owner": "Marek Lindner", "family": "Lumen Studio"}',NULL,'/link/2rl8hasucg1pesbpovrz4d4s72ylpf4b','wkzecj1fc7hde1r8pey9q1pkrj5gzjo0','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(17,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "5621819031", "amount": 8442, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/ibq2nnoeqc4ksyr3xdfvgzmqk2hvfl1h", "start_at": null, "end_at": null, "seats": 2}',13,NULL,'tszxym4pdr5iglu9o0hlo9sk7j8y7gws','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(18,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "2843774894", "donated_to_email": null, "gift_starts_at": null, "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": false, "url": "http://portal.test/payments/zc7ob6umbdxr9pddlzrd5ioz7y3bbyk2"}',2,NULL,'hflzjooayxpstqrx3qunbd64g9p9qyqm','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(19,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "2843774894", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/zc7ob6umbdxr9pddlzrd5ioz7y3bbyk2", "start_at": null, "end_at": null, "seats": 0}',14,NULL,'d16k8l6yel53t2z9wumefla43d73p6xb','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(20,'payment_paid',1,'ingrid.sand@example.com',7,'en','{"has_password": false, "variable_symbol": "8854101779", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/t6opew0ijmf6o9uw6jw45r8rcwvf8css", "start_at": "2027-04-04T06:20:00+02:00", "end_at": "2028-04-04T06:20:00+02:00", "seats": 3}',15,'/link/y2n2boaoxz2qs4yc7ljqps270a6f9ro0','0rctrqd3nx8b82pzsqat1dbdgqdte8me','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(21,'family_transfer_offer',1,'pavel.hora@example.com',8,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,NULL,'rrxmq33sbu58r7y9ed5v0c5vnvspiowd','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(22,'family_invitation',2,'iris.moreau@lumen.example.com',NULL,'en','{"owner": "Lumen Studio", "subscription": "Web", "message": "Welcome to the team!", "pass_days": null, "end_at": "2027-12-10T09:30:00+01:00", "name": "Iris Moreau"}',NULL,'/activate/dgta7iip9fm01rc0qhagstl1of74qdfu','cf3vnldfo337p5wtbi5a2iygbv5tmpy1','queued',0,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(23,'family_invitation',2,'tomas@example.com',3,'en','{"owner": "\u013dubica \u0160\u0165astn\u00e1", "subscription": "Web", "message": "A month of reading, on me.", "pass_days": 30, "end_at": "2028-01-24T07:15:00+01:00", "name": "Tom\u00e1\u0161 Nov\u00e1k"}',NULL,'/activate/czz3usrj825s882kbg5608i8ly03mcdz','myrfjmtne29ee0d6th5wo5eg8emm0wcd','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(24,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "1871240064", "donated_to_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, yearly", "is_at_once": false, "url": "http://portal.test/payments/xbnwvyll255r38xyhg6v75imnxujx7uo"}',3,NULL,'yky0fsbg03m7c2zrqs6g9w6tfa3sh9ip','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(25,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "1871240064", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/xbnwvyll255r38xyhg6v75imnxujx7uo", "start_at": null, "end_at": null, "seats": 0}',16,NULL,'lvcgf0cs79nxkc9n9rbftq9ddns36i5z','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
CREATE TABLE order_terms (
	order_id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	CONSTRAINT pk_order_terms PRIMARY KEY (order_id, term_id), 
	CONSTRAINT fk_order_terms_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_order_terms_term_id FOREIGN KEY(term_id) REFERENCES terms (id)
);
INSERT INTO "order_terms" VALUES(12,2);
INSERT INTO "order_terms" VALUES(13,4);
CREATE TABLE orders (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	by_guest BOOLEAN NOT NULL, 
	auto_renews BOOLEAN NOT NULL, 
	start_at DATETIME, 
	end_at DATETIME, 
	extension VARCHAR(40), 
	renews_id INTEGER, 
	staying JSON NOT NULL, 
	upgrades_id INTEGER, 
	quoted_end_at DATETIME, 
	quoted_money BIGINT, 
	subscription_id INTEGER, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_orders_renews_id FOREIGN KEY(renews_id) REFERENCES families (id), 
	CONSTRAINT fk_orders_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_orders_upgrades_id FOREIGN KEY(upgrades_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_orders_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_orders_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_orders_orderstate CHECK (state IN ('waiting', 'delivered', 'undeliverable', 'taken_back')), 
	CONSTRAINT ck_orders_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "orders" VALUES(1,1,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,1,'1 month',NULL);
INSERT INTO "orders" VALUES(2,2,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,2,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(3,3,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,5,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(4,4,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,7,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(5,5,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,10,2,'1 year',NULL);
INSERT INTO "orders" VALUES(6,6,'taken_back',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,11,2,'1 year',NULL);
INSERT INTO "orders" VALUES(7,7,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,12,8,'1 year','{"counts": {"3": 28, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(8,8,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,13,2,'1 year',NULL);
INSERT INTO "orders" VALUES(9,9,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(10,10,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,29,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(11,11,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',10,'2027-11-10 05:00:00.000000',10000,34,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}');
INSERT INTO "orders" VALUES(12,12,'undeliverable',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-04-04 04:20:00.000000',NULL,NULL,7,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(13,13,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-12-10 08:30:00.000000',NULL,NULL,8,'1 year','{"counts": {"3": 2}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(14,14,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(15,15,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,43,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(16,16,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL);
INSERT INTO "orders" VALUES(17,17,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,7,'1 year','{"counts": {"3": 12}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(18,18,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
CREATE TABLE payment_items (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	type VARCHAR(40) NOT NULL, 
	subscription_type_id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	count INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	vat INTEGER NOT NULL, 
	CONSTRAINT pk_payment_items PRIMARY KEY (id), 
	CONSTRAINT ck_payment_items_price CHECK (price >= 0 OR type = 'credit'), 
	CONSTRAINT ck_payment_items_count CHECK (count > 0), 
	CONSTRAINT fk_payment_items_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_payment_items_subscription_type_id FOREIGN KEY(subscription_type_id) REFERENCES subscription_types (id)
);
INSERT INTO "payment_items" VALUES(1,1,'subscription_type',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(2,2,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(3,3,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(4,4,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(5,5,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(6,6,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(7,7,'subscription_type',3,'Web',28,5500,2300);
INSERT INTO "payment_items" VALUES(8,7,'subscription_type',4,'Club',5,12300,2300);
INSERT INTO "payment_items" VALUES(9,8,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(10,9,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(11,10,'subscription_type',9,'Patron',1,22000,2300);
INSERT INTO "payment_items" VALUES(12,11,'subscription_type',6,'Duo',1,13000,2300);
INSERT INTO "payment_items" VALUES(13,11,'credit',2,'Unused time: Web, yearly',1,-7534,2300);
INSERT INTO "payment_items" VALUES(14,12,'subscription_type',7,'Team, until 4 April 2027',1,819,2300);
INSERT INTO "payment_items" VALUES(15,13,'subscription_type',3,'Web, until 10 December 2027',2,4221,2300);
INSERT INTO "payment_items" VALUES(16,14,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(17,15,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(18,16,'gift',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(19,17,'subscription_type',7,'Team',12,5400,2300);
INSERT INTO "payment_items" VALUES(20,18,'subscription_type',1,'Web, monthly',1,990,2300);
CREATE TABLE payments (
	id INTEGER NOT NULL, 
	variable_symbol VARCHAR(10) NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	request_key VARCHAR(64), 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	meta JSON NOT NULL, 
	billing JSON, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	paid_at DATETIME, 
	problem VARCHAR(40), 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT ck_payments_paid_at CHECK ((status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)), 
	CONSTRAINT ck_payments_amount CHECK (refunded_amount BETWEEN 0 AND amount), 
	CONSTRAINT fk_payments_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_payments_code UNIQUE (code), 
	CONSTRAINT uq_payments_request_key UNIQUE (request_key), 
	CONSTRAINT uq_payments_variable_symbol UNIQUE (variable_symbol), 
	CONSTRAINT ck_payments_paymentstatus CHECK (status IN ('pending', 'paid', 'failed', 'canceled', 'refunded'))
);
INSERT INTO "payments" VALUES(1,'6703428120','07mlyxjpv484vjetucsp5jvenp9gpzsm',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL);
INSERT INTO "payments" VALUES(2,'5783389261','anacpab6hho2ytb8vx3ih7ef0juvpqxk',NULL,1,'hana@example.com','bank_transfer','paid',15000,0,'EUR','{}',NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL);
INSERT INTO "payments" VALUES(3,'1366087261','6a139mky1y9x14zrhuojq5slwc2vyh14',NULL,7,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL);
INSERT INTO "payments" VALUES(4,'9462345296','02lfpgkdvhqzstx8odrtoxh3k0dhh7md',NULL,1,'hana@example.com','bank_transfer','paid',15000,0,'EUR','{}',NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000',NULL);
INSERT INTO "payments" VALUES(5,'5533763740','5st2mr34rauvm2hq57tdrgzr4b2rdn6o',NULL,9,'amara.diallo@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(6,'3580515634','u8uuu2u6cxh1u47e14vodolwtg09k431',NULL,10,'10@erased.invalid','bank_transfer','refunded',10000,10000,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(7,'7623089680','jpw99gl9et4oql9gbx6jlkz8bvnh970h',NULL,2,'office@lumen.example.com','bank_transfer','paid',215500,0,'EUR','{}','{"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "company_id": null, "tax_id": null, "vat_id": null}',NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL);
INSERT INTO "payments" VALUES(8,'1604108733','ox9b56ree3n0apsswkq868ctdqandn3r',NULL,2,'office@lumen.example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000',NULL);
INSERT INTO "payments" VALUES(9,'1479194173','mqbxul8izu0w5yadlfkf73eygdjb9ftb',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL);
INSERT INTO "payments" VALUES(10,'4658461987','52njoan4qi4mlnnazf34qt22qgpg9whw',NULL,25,'lubica.stastna@example.com','bank_transfer','paid',22000,0,'EUR','{}',NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL);
INSERT INTO "payments" VALUES(11,'3098186466','je89cpi254xjpoxbmmm9tj2qacy9juc0',NULL,9,'amara.diallo@example.com','bank_transfer','paid',5466,0,'EUR','{}',NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL);
INSERT INTO "payments" VALUES(12,'6041110965','0ihn4njuzph2o2ubkch3niv63trcl6xb',NULL,7,'ingrid.sand@example.com','bank_transfer','paid',819,0,'EUR','{}',NULL,NULL,'2027-02-13 08:35:00.000000','2027-03-04 05:18:00.000000','undelivered');
INSERT INTO "payments" VALUES(13,'5621819031','ibq2nnoeqc4ksyr3xdfvgzmqk2hvfl1h',NULL,2,'office@lumen.example.com','bank_transfer','paid',8442,0,'EUR','{}',NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "payments" VALUES(14,'2843774894','zc7ob6umbdxr9pddlzrd5ioz7y3bbyk2',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(15,'8854101779','t6opew0ijmf6o9uw6jw45r8rcwvf8css',NULL,7,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(16,'1871240064','xbnwvyll255r38xyhg6v75imnxujx7uo',NULL,1,'hana@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL);
INSERT INTO "payments" VALUES(17,'8777716161','jbz2iljftic6f9wti3qubd9uk7jbml56',NULL,38,'viktor.halas@example.com','bank_transfer','pending',64800,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "payments" VALUES(18,'1702284634','evi4d6n97n384mipiuz1xpj45stobvip',NULL,1,'hana@example.com','stripe','pending',990,0,'EUR','{}',NULL,NULL,'2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE pulses (
	id INTEGER NOT NULL, 
	task VARCHAR(40) NOT NULL, 
	at DATETIME NOT NULL, 
	error VARCHAR(500), 
	CONSTRAINT pk_pulses PRIMARY KEY (id), 
	CONSTRAINT uq_pulses_task UNIQUE (task)
);
INSERT INTO "pulses" VALUES(1,'mail','2027-03-10 09:00:00.000000',NULL);
CREATE TABLE search_words (
	word VARCHAR(60) NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_search_words PRIMARY KEY (word, user_id), 
	CONSTRAINT fk_search_words_user_id FOREIGN KEY(user_id) REFERENCES users (id)
)
 WITHOUT ROWID

;
INSERT INTO "search_words" VALUES('example.com',1);
INSERT INTO "search_words" VALUES('hana',1);
INSERT INTO "search_words" VALUES('hana@example.com',1);
INSERT INTO "search_words" VALUES('novakova',1);
INSERT INTO "search_words" VALUES('lindner',2);
INSERT INTO "search_words" VALUES('lumen.example.com',2);
INSERT INTO "search_words" VALUES('marek',2);
INSERT INTO "search_words" VALUES('office@lumen.example.com',2);
INSERT INTO "search_words" VALUES('example.com',3);
INSERT INTO "search_words" VALUES('novak',3);
INSERT INTO "search_words" VALUES('tomas',3);
INSERT INTO "search_words" VALUES('tomas@example.com',3);
INSERT INTO "search_words" VALUES('example.com',4);
INSERT INTO "search_words" VALUES('sara',4);
INSERT INTO "search_words" VALUES('staff@example.com',4);
INSERT INTO "search_words" VALUES('weiss',4);
INSERT INTO "search_words" VALUES('example.com',5);
INSERT INTO "search_words" VALUES('novak',5);
INSERT INTO "search_words" VALUES('peter',5);
INSERT INTO "search_words" VALUES('peter.novak@example.com',5);
INSERT INTO "search_words" VALUES('eliska',6);
INSERT INTO "search_words" VALUES('eliska.novakova@example.com',6);
INSERT INTO "search_words" VALUES('example.com',6);
INSERT INTO "search_words" VALUES('novakova',6);
INSERT INTO "search_words" VALUES('example.com',7);
INSERT INTO "search_words" VALUES('ingrid',7);
INSERT INTO "search_words" VALUES('ingrid.sand@example.com',7);
INSERT INTO "search_words" VALUES('sand',7);
INSERT INTO "search_words" VALUES('example.com',8);
INSERT INTO "search_words" VALUES('hora',8);
INSERT INTO "search_words" VALUES('pavel',8);
INSERT INTO "search_words" VALUES('pavel.hora@example.com',8);
INSERT INTO "search_words" VALUES('amara',9);
INSERT INTO "search_words" VALUES('amara.diallo@example.com',9);
INSERT INTO "search_words" VALUES('diallo',9);
INSERT INTO "search_words" VALUES('example.com',9);
INSERT INTO "search_words" VALUES('luca',11);
INSERT INTO "search_words" VALUES('luca.marin@lumen.example.com',11);
INSERT INTO "search_words" VALUES('lumen.example.com',11);
INSERT INTO "search_words" VALUES('marin',11);
INSERT INTO "search_words" VALUES('alex',12);
INSERT INTO "search_words" VALUES('alex.berg@lumen.example.com',12);
INSERT INTO "search_words" VALUES('berg',12);
INSERT INTO "search_words" VALUES('lumen.example.com',12);
INSERT INTO "search_words" VALUES('alex',13);
INSERT INTO "search_words" VALUES('alex.costa@lumen.example.com',13);
INSERT INTO "search_words" VALUES('costa',13);
INSERT INTO "search_words" VALUES('lumen.example.com',13);
INSERT INTO "search_words" VALUES('alex',14);
INSERT INTO "search_words" VALUES('alex.fiala@lumen.example.com',14);
INSERT INTO "search_words" VALUES('fiala',14);
INSERT INTO "search_words" VALUES('lumen.example.com',14);
INSERT INTO "search_words" VALUES('alex',15);
INSERT INTO "search_words" VALUES('alex.okafor@lumen.example.com',15);
INSERT INTO "search_words" VALUES('lumen.example.com',15);
INSERT INTO "search_words" VALUES('okafor',15);
INSERT INTO "search_words" VALUES('berg',16);
INSERT INTO "search_words" VALUES('dominika',16);
INSERT INTO "search_words" VALUES('dominika.berg@lumen.example.com',16);
INSERT INTO "search_words" VALUES('lumen.example.com',16);
INSERT INTO "search_words" VALUES('costa',17);
INSERT INTO "search_words" VALUES('dominika',17);
INSERT INTO "search_words" VALUES('dominika.costa@lumen.example.com',17);
INSERT INTO "search_words" VALUES('lumen.example.com',17);
INSERT INTO "search_words" VALUES('dominika',18);
INSERT INTO "search_words" VALUES('dominika.fiala@lumen.example.com',18);
INSERT INTO "search_words" VALUES('fiala',18);
INSERT INTO "search_words" VALUES('lumen.example.com',18);
INSERT INTO "search_words" VALUES('dominika',19);
INSERT INTO "search_words" VALUES('dominika.okafor@lumen.example.com',19);
INSERT INTO "search_words" VALUES('lumen.example.com',19);
INSERT INTO "search_words" VALUES('okafor',19);
INSERT INTO "search_words" VALUES('berg',20);
INSERT INTO "search_words" VALUES('jonas',20);
INSERT INTO "search_words" VALUES('jonas.berg@lumen.example.com',20);
INSERT INTO "search_words" VALUES('lumen.example.com',20);
INSERT INTO "search_words" VALUES('costa',21);
INSERT INTO "search_words" VALUES('jonas',21);
INSERT INTO "search_words" VALUES('jonas.costa@lumen.example.com',21);
INSERT INTO "search_words" VALUES('lumen.example.com',21);
INSERT INTO "search_words" VALUES('fiala',22);
INSERT INTO "search_words" VALUES('jonas',22);
INSERT INTO "search_words" VALUES('jonas.fiala@lumen.example.com',22);
INSERT INTO "search_words" VALUES('lumen.example.com',22);
INSERT INTO "search_words" VALUES('jonas',23);
INSERT INTO "search_words" VALUES('jonas.okafor@lumen.example.com',23);
INSERT INTO "search_words" VALUES('lumen.example.com',23);
INSERT INTO "search_words" VALUES('okafor',23);
INSERT INTO "search_words" VALUES('berg',24);
INSERT INTO "search_words" VALUES('lumen.example.com',24);
INSERT INTO "search_words" VALUES('mira',24);
INSERT INTO "search_words" VALUES('mira.berg@lumen.example.com',24);
INSERT INTO "search_words" VALUES('example.com',25);
INSERT INTO "search_words" VALUES('lubica',25);
INSERT INTO "search_words" VALUES('lubica.stastna@example.com',25);
INSERT INTO "search_words" VALUES('stastna',25);
INSERT INTO "search_words" VALUES('costa',26);
INSERT INTO "search_words" VALUES('lumen.example.com',26);
INSERT INTO "search_words" VALUES('mira',26);
INSERT INTO "search_words" VALUES('mira.costa@lumen.example.com',26);
INSERT INTO "search_words" VALUES('fiala',27);
INSERT INTO "search_words" VALUES('lumen.example.com',27);
INSERT INTO "search_words" VALUES('mira',27);
INSERT INTO "search_words" VALUES('mira.fiala@lumen.example.com',27);
INSERT INTO "search_words" VALUES('lumen.example.com',28);
INSERT INTO "search_words" VALUES('mira',28);
INSERT INTO "search_words" VALUES('mira.okafor@lumen.example.com',28);
INSERT INTO "search_words" VALUES('okafor',28);
INSERT INTO "search_words" VALUES('berg',29);
INSERT INTO "search_words" VALUES('lumen.example.com',29);
INSERT INTO "search_words" VALUES('noor',29);
INSERT INTO "search_words" VALUES('noor.berg@lumen.example.com',29);
INSERT INTO "search_words" VALUES('costa',30);
INSERT INTO "search_words" VALUES('lumen.example.com',30);
INSERT INTO "search_words" VALUES('noor',30);
INSERT INTO "search_words" VALUES('noor.costa@lumen.example.com',30);
INSERT INTO "search_words" VALUES('fiala',31);
INSERT INTO "search_words" VALUES('lumen.example.com',31);
INSERT INTO "search_words" VALUES('noor',31);
INSERT INTO "search_words" VALUES('noor.fiala@lumen.example.com',31);
INSERT INTO "search_words" VALUES('lumen.example.com',32);
INSERT INTO "search_words" VALUES('noor',32);
INSERT INTO "search_words" VALUES('noor.okafor@lumen.example.com',32);
INSERT INTO "search_words" VALUES('okafor',32);
INSERT INTO "search_words" VALUES('berg',33);
INSERT INTO "search_words" VALUES('lumen.example.com',33);
INSERT INTO "search_words" VALUES('simon',33);
INSERT INTO "search_words" VALUES('simon.berg@lumen.example.com',33);
INSERT INTO "search_words" VALUES('costa',34);
INSERT INTO "search_words" VALUES('lumen.example.com',34);
INSERT INTO "search_words" VALUES('simon',34);
INSERT INTO "search_words" VALUES('simon.costa@lumen.example.com',34);
INSERT INTO "search_words" VALUES('example.com',35);
INSERT INTO "search_words" VALUES('gross',35);
INSERT INTO "search_words" VALUES('jurgen',35);
INSERT INTO "search_words" VALUES('jurgen.gross@example.com',35);
INSERT INTO "search_words" VALUES('fiala',36);
INSERT INTO "search_words" VALUES('lumen.example.com',36);
INSERT INTO "search_words" VALUES('simon',36);
INSERT INTO "search_words" VALUES('simon.fiala@lumen.example.com',36);
INSERT INTO "search_words" VALUES('lumen.example.com',37);
INSERT INTO "search_words" VALUES('okafor',37);
INSERT INTO "search_words" VALUES('simon',37);
INSERT INTO "search_words" VALUES('simon.okafor@lumen.example.com',37);
INSERT INTO "search_words" VALUES('example.com',38);
INSERT INTO "search_words" VALUES('halas',38);
INSERT INTO "search_words" VALUES('viktor',38);
INSERT INTO "search_words" VALUES('viktor.halas@example.com',38);
CREATE TABLE seats (
	id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	is_pass BOOLEAN NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	member_id INTEGER, 
	subscription_id INTEGER, 
	predecessor_id INTEGER, 
	member_since DATETIME, 
	is_closed BOOLEAN NOT NULL, 
	invited_email VARCHAR(254), 
	invited_name VARCHAR(100), 
	invited_search_text TEXT, 
	invitation_message VARCHAR(500), 
	invited_at DATETIME, 
	times_resent INTEGER NOT NULL, 
	remind_at DATETIME, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	opened_at DATETIME, 
	accepted_at DATETIME, 
	canceled_at DATETIME, 
	expires_at DATETIME, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT ck_seats_accepted CHECK (status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)), 
	CONSTRAINT ck_seats_created CHECK (status <> 'created' OR member_id IS NULL), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES users (id), 
	CONSTRAINT fk_seats_predecessor_id FOREIGN KEY(predecessor_id) REFERENCES seats (id), 
	CONSTRAINT fk_seats_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_seats_term_id FOREIGN KEY(term_id) REFERENCES terms (id), 
	CONSTRAINT fk_seats_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_seats_code UNIQUE (code), 
	CONSTRAINT uq_seats_predecessor_id UNIQUE (predecessor_id), 
	CONSTRAINT uq_seats_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_seats_seatstatus CHECK (status IN ('created', 'accepted', 'canceled'))
);
INSERT INTO "seats" VALUES(1,1,3,0,'y632fx3n71u35chlhhc4qxaoxxqawsgq','accepted',5,3,NULL,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(2,1,3,0,'gp1y9nz2fomhwt0za4zp73c99pkwyqmz','accepted',6,4,NULL,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(3,1,3,0,'p9biuvt12e3em7tx5b9d0gvgcwp2mu3d','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(4,1,3,0,'ndq8vakf17l22zwsznv9te7tk2bk1nx8','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(5,2,3,0,'116uly92au9q3nyobk27nec2dbbmq3za','accepted',8,6,NULL,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(6,2,3,0,'tw0tnzm53fdrm3kzsttc5sfaboc1qrcw','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(7,2,3,0,'j95uggz45eclmqnszksbrr09bqczw0z2','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(8,3,3,0,'x4ynzydn5yuefj6azef0wbifjmzb0h26','accepted',5,8,1,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000','2025-09-17 06:37:00.000000','2026-09-06 04:55:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(9,3,3,0,'4adn1pu4sydw9ywnhnuiewsgswzhr3y2','accepted',6,9,2,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000','2026-02-03 07:20:00.000000','2026-09-06 04:55:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(10,3,3,0,'zn0mejy3yhu2yjjsde8wosjupnihy6ch','created',NULL,NULL,3,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,'For Grandpa','2026-09-06 04:55:00.000000','2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL,NULL);
INSERT INTO "seats" VALUES(11,3,3,0,'4sgd8eda0337fzabw18qk4mnvoz4dy1i','created',NULL,NULL,4,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-06 04:55:00.000000','2026-09-06 04:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(12,4,3,0,'lwcstnloqr84dybws4wk47hthi70wnku','canceled',11,14,NULL,'2026-12-11 04:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "seats" VALUES(13,4,3,0,'ko45eymlravyh0xbfrj4443rh24gw3o9','accepted',13,16,NULL,'2026-12-15 06:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(14,4,3,0,'us1pjnkoyd9zdlsrakb80shmo5t0a1g9','accepted',14,17,NULL,'2026-12-19 04:03:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(15,4,3,0,'yc65aec3qvlh0c0v3xa8do2mm782cykc','accepted',15,18,NULL,'2026-12-22 05:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(16,4,3,0,'5fthlhi0ty1tk1ay0llbfm4jttedter5','accepted',16,20,NULL,'2026-12-26 08:22:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(17,4,3,0,'c9vkkg7u1zxtmiz68e3l3n7gnr6e3zxs','accepted',17,21,NULL,'2026-12-29 05:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(18,4,3,0,'8b6ccr23vr0mr7id09piordq89xge1fw','accepted',18,22,NULL,'2027-01-02 07:41:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(19,4,3,0,'8chpd85uhgrofmaq75872txufyiajaf8','accepted',19,23,NULL,'2027-01-05 04:32:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(20,4,3,0,'jf5pgt4x3a1msynm0qei0d6m6wae3egn','accepted',21,25,NULL,'2027-01-12 08:51:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(21,4,3,0,'qjf7az2oh998ucvvsq0oj9g2whs6e48o','accepted',22,26,NULL,'2027-01-16 06:19:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(22,4,3,0,'hx7l8d76rlno014m8nxza7io72d0wptq','accepted',23,27,NULL,'2027-01-19 08:10:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(23,4,3,0,'zj299oc015tdd2xej1pxe339sl1kkzoe','accepted',24,28,NULL,'2027-01-23 05:38:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(24,4,3,0,'5j4m5578jiauyxlzgr0yh6k7wqnmglby','accepted',26,30,NULL,'2027-01-26 07:29:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(25,4,3,0,'krp70r3g3hv2gzoh264mcz7jt24qaklv','accepted',27,31,NULL,'2027-01-30 04:57:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(26,4,3,0,'5f84nskpw1uszutlggq8j0tv95nrp0c2','accepted',28,32,NULL,'2027-02-02 06:48:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(27,4,3,0,'7d9eulmejzjo3qr2vrb9oc7fuz1v69ar','accepted',30,35,NULL,'2027-02-09 06:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(28,4,3,0,'8d8n75j831nkv039o1hjhhl0sgggpiso','accepted',31,36,NULL,'2027-02-13 08:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(29,4,3,0,'zievsb3gmvnro11g1vhzky2xg0ubkebb','accepted',32,37,NULL,'2027-02-16 05:26:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(30,4,3,0,'hdidiccy1iyyuy393y0oy9mi1mnmcccx','accepted',33,38,NULL,'2027-02-20 07:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(31,4,3,0,'3ad70gz6vh2n66uhgmrbich11r0da9uw','accepted',34,39,NULL,'2027-02-23 04:45:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(32,4,3,0,'tjjvgk0de073e3qlzrqthx26th9litvn','accepted',36,41,NULL,'2027-02-27 07:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(33,4,3,0,'zur9g10sqob83h1y4kpybzijrb6qner4','accepted',37,42,NULL,'2027-03-02 04:04:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(34,4,3,0,'dgta7iip9fm01rc0qhagstl1of74qdfu','created',NULL,NULL,NULL,NULL,0,'iris.moreau@lumen.example.com','Iris Moreau','iris.moreau@lumen.example.com iris moreau','Welcome to the team!','2027-03-07 07:09:00.000000',0,'2027-03-14 07:09:00.000000',NULL,'2026-12-10 08:30:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(35,4,3,0,'qiml7rlt5zkqux69dizpz5mzs5ls44wk','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(36,4,3,0,'rcnra9lwwup09gkuohgwu0jxdjfor3na','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(37,4,3,0,'jvfum98jot91njcq2uyf15uzmb2z1udc','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(38,4,3,0,'zii0gs67r5g49bbzs7e7mnlsed1cqlul','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(39,4,3,0,'eweqd47va2puvi4rf31mycut9jpzt4de','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(40,4,4,0,'2focpegthzp7elbq3lr49aybon26un1m','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(41,4,4,0,'bb24dt05ye9be5j2nzo4606wwrbd8cqc','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(42,4,4,0,'wsj86pzmxywnzpnd2sts9nj8zu7dkywy','accepted',29,33,NULL,'2027-02-06 04:16:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(43,4,4,0,'v4wgmr6fox4rhr0rkncg3owvqtdu7h0f','accepted',20,24,NULL,'2027-01-09 07:00:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(44,4,4,0,'ykr1guv9sayxfcxizbnqwx1ke4lwd199','accepted',12,15,NULL,'2026-12-12 04:44:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(45,5,3,1,'3k1ld1szj5f1byv8xgco6ah7oy3l3b73','accepted',35,40,NULL,'2027-02-26 06:36:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000',NULL,'2027-04-24 05:15:00.000000');
INSERT INTO "seats" VALUES(46,5,3,1,'czz3usrj825s882kbg5608i8ly03mcdz','created',NULL,NULL,NULL,NULL,0,'tomas@example.com','Tomáš Novák','tomas@example.com tomas novak','A month of reading, on me.','2027-03-09 08:23:00.000000',0,'2027-03-16 08:23:00.000000',NULL,'2027-01-24 06:15:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,'2027-06-07 07:23:00.000000');
INSERT INTO "seats" VALUES(47,5,3,1,'h13iqlpzcwu1wfglxlxhd2imau4qe1ry','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL,NULL,'2027-04-24 05:15:00.000000');
INSERT INTO "seats" VALUES(48,6,3,0,'d4zwhoklokvq4xpux3eqpy6rdkwbrpdr','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(49,4,3,0,'fjjcmaaths0meg3tis19yi62swmsi5vz','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(50,4,3,0,'b9wkv75hjxwbndxzn1b1klw50ppvwpeg','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(51,4,3,0,'gv88jfsh5558jp3rqkzit3knubsitaey','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(52,7,3,0,'525b85lrtls3wcp5wniw8u9b1yvyht2i','accepted',8,44,5,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000','2026-04-04 04:20:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(53,7,3,0,'mlu6lwqy7r2vysz455v9qowfkit3ly5d','created',NULL,NULL,6,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(54,7,3,0,'y3h7ka8h1euh23fldx2x18c6bgm9r1gw','created',NULL,NULL,7,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
CREATE TABLE second_factors (
	user_id INTEGER NOT NULL, 
	secret VARCHAR(64) NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_digests JSON NOT NULL, 
	CONSTRAINT pk_second_factors PRIMARY KEY (user_id), 
	CONSTRAINT fk_second_factors_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "second_factors" VALUES(4,'HESYWANI3JRN3SLCOHJC7SYSUS4A6MRJ',60155640,'["9623ab93b15d23832c10274c7417fda059a96190dea96b2608568824e33ab3b4", "25e22532301a3ed99b841fffcf0418c2b182381ea7b145284c9bcbeaad0e2cfc", "97b54b4d320f149d35032378c6462cdbb454bdc47c13fe2eb74f6d7ec4e1bbf7", "23a4433c2a6cc49b0a37797bf4324b398dfcbb20369e8c1d1df34a77a6950770", "563dce86da5aba62171ded081ce813e99d02ab3490dcb5510cf3536a3fac1696", "17f35e75abd097a08b40498a1f4b2f047ed1f2e7384a326db562647c08b3b726", "43e2300e7f08ea781b666a427c433447f1aebf3fea839fe4b100fae2dc4d00f0", "8c441cc671c92105bf852cc2c93bbaa40de10044422a67bc75d746a3585a3524", "e47dcbe3ffa514ab331344ba9d8f915a7237828b65625c1a4e21485257224bb6", "f33081910334ca865c73591a1525b88bf0f28705fba17ecb5a4304e1d1e1bc9d"]');
CREATE TABLE strikes (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_strikes PRIMARY KEY (id)
);
INSERT INTO "strikes" VALUES(1,'9473af9581684ff9f2f199044382096bc806a95be1a90789771e5fae126e8095','2027-03-05 06:55:00.000000');
INSERT INTO "strikes" VALUES(2,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2027-03-06 07:32:00.000000');
INSERT INTO "strikes" VALUES(3,'2ebadfcff206c22626348458c42a502bbacb8d43e19cdf25eba45e031587f3ab','2027-03-10 09:15:00.000000');
CREATE TABLE subscription_types (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	description VARCHAR(500), 
	price BIGINT, 
	tiers JSON NOT NULL, 
	vat INTEGER NOT NULL, 
	length VARCHAR(20), 
	access JSON NOT NULL, 
	extension VARCHAR(40) NOT NULL, 
	for_sale BOOLEAN NOT NULL, 
	upgrades_to JSON NOT NULL, 
	CONSTRAINT pk_subscription_types PRIMARY KEY (id), 
	CONSTRAINT ck_subscription_types_price CHECK (price >= 0), 
	CONSTRAINT uq_subscription_types_code UNIQUE (code), 
	CONSTRAINT ck_subscription_types_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscription_types" VALUES(1,'web_month','Web, monthly','Read everything, one month at a time.',990,'[]',2300,'1 month','["web"]','extend_same_content_access',1,'[]');
INSERT INTO "subscription_types" VALUES(2,'web_year','Web, yearly','A year of reading, for the price of ten months.',10000,'[]',2300,'1 year','["web"]','extend_same_content_access',1,'["duo_year", "family_year"]');
INSERT INTO "subscription_types" VALUES(3,'member_web','Web',NULL,NULL,'[]',0,NULL,'["web"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(4,'member_club','Club',NULL,NULL,'[]',0,NULL,'["web", "club"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(5,'family_year','Family','For you and four people close to you.',15000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(6,'duo_year','Duo','For you and one other person, all year.',13000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(7,'team_year','Team','As many places as your team needs, on one payment.',6000,'[[10, 5400], [50, 4500]]',2300,'1 year','[]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(8,'company_year','Company',NULL,NULL,'[]',2300,'1 year','[]','extend_family',0,'[]');
INSERT INTO "subscription_types" VALUES(9,'patron_year','Patron','Club access, and three 30-day passes for friends.',22000,'[]',2300,'1 year','["web", "club"]','extend_same_type',1,'[]');
CREATE TABLE subscriptions (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	is_paid BOOLEAN NOT NULL, 
	start_at DATETIME NOT NULL, 
	end_at DATETIME NOT NULL, 
	stopped_at DATETIME, 
	not_before DATETIME, 
	queued_by VARCHAR(40), 
	length VARCHAR(20), 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_subscriptions PRIMARY KEY (id), 
	CONSTRAINT ck_subscriptions_period CHECK (end_at >= start_at), 
	CONSTRAINT fk_subscriptions_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_subscriptions_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_subscriptions_kind CHECK (kind IN ('regular', 'family', 'gift', 'upgrade', 'free', 'donation', 'special', 'prepaid')), 
	CONSTRAINT ck_subscriptions_extension CHECK (queued_by IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscriptions" VALUES(1,1,1,'regular',1,'2025-07-18 09:00:00.000000','2025-08-18 09:00:00.000000',NULL,NULL,NULL,'1 month','2025-07-18 09:00:00.000000');
INSERT INTO "subscriptions" VALUES(2,1,5,'regular',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,'1 year','2025-09-16 06:00:00.000000');
INSERT INTO "subscriptions" VALUES(3,5,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2025-09-17 06:37:00.000000');
INSERT INTO "subscriptions" VALUES(4,6,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-02-03 07:20:00.000000');
INSERT INTO "subscriptions" VALUES(5,7,7,'regular',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,'1 year','2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(6,8,3,'family',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(7,1,5,'regular',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,'extend_family','1 year','2026-09-06 04:55:00.000000');
INSERT INTO "subscriptions" VALUES(8,5,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-06 04:55:00.000000');
INSERT INTO "subscriptions" VALUES(9,6,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-06 04:55:00.000000');
INSERT INTO "subscriptions" VALUES(10,9,2,'regular',1,'2026-11-10 05:00:00.000000','2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(11,10,2,'regular',1,'2026-11-10 05:00:00.000000','2026-11-15 08:05:00.000000','2026-11-15 08:05:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(12,2,8,'regular',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,'1 year','2026-12-10 08:30:00.000000');
INSERT INTO "subscriptions" VALUES(13,2,2,'regular',1,'2026-12-11 04:07:00.000000','2027-12-11 04:07:00.000000',NULL,NULL,NULL,'1 year','2026-12-11 04:07:00.000000');
INSERT INTO "subscriptions" VALUES(14,11,3,'family',1,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,'2026-12-11 04:07:00.000000');
INSERT INTO "subscriptions" VALUES(15,12,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-12 04:44:00.000000');
INSERT INTO "subscriptions" VALUES(16,13,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-15 06:35:00.000000');
INSERT INTO "subscriptions" VALUES(17,14,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-19 04:03:00.000000');
INSERT INTO "subscriptions" VALUES(18,15,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-22 05:54:00.000000');
INSERT INTO "subscriptions" VALUES(19,3,1,'gift',1,'2026-12-25 07:45:00.000000','2027-01-25 07:45:00.000000',NULL,'2026-12-25 07:45:00.000000',NULL,'1 month','2026-12-25 07:45:00.000000');
INSERT INTO "subscriptions" VALUES(20,16,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-26 08:22:00.000000');
INSERT INTO "subscriptions" VALUES(21,17,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-29 05:13:00.000000');
INSERT INTO "subscriptions" VALUES(22,18,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-02 07:41:00.000000');
INSERT INTO "subscriptions" VALUES(23,19,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-05 04:32:00.000000');
INSERT INTO "subscriptions" VALUES(24,20,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-09 07:00:00.000000');
INSERT INTO "subscriptions" VALUES(25,21,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-12 08:51:00.000000');
INSERT INTO "subscriptions" VALUES(26,22,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-16 06:19:00.000000');
INSERT INTO "subscriptions" VALUES(27,23,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-19 08:10:00.000000');
INSERT INTO "subscriptions" VALUES(28,24,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-23 05:38:00.000000');
INSERT INTO "subscriptions" VALUES(29,25,9,'regular',1,'2027-01-24 06:15:00.000000','2028-01-24 06:15:00.000000',NULL,NULL,NULL,'1 year','2027-01-24 06:15:00.000000');
INSERT INTO "subscriptions" VALUES(30,26,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-26 07:29:00.000000');
INSERT INTO "subscriptions" VALUES(31,27,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-30 04:57:00.000000');
INSERT INTO "subscriptions" VALUES(32,28,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-02 06:48:00.000000');
INSERT INTO "subscriptions" VALUES(33,29,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-06 04:16:00.000000');
INSERT INTO "subscriptions" VALUES(34,9,6,'upgrade',1,'2027-02-08 05:30:00.000000','2028-02-08 05:30:00.000000',NULL,NULL,NULL,'1 year','2027-02-08 05:30:00.000000');
INSERT INTO "subscriptions" VALUES(35,30,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-09 06:07:00.000000');
INSERT INTO "subscriptions" VALUES(36,31,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-13 08:35:00.000000');
INSERT INTO "subscriptions" VALUES(37,32,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-16 05:26:00.000000');
INSERT INTO "subscriptions" VALUES(38,33,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-20 07:54:00.000000');
INSERT INTO "subscriptions" VALUES(39,34,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-23 04:45:00.000000');
INSERT INTO "subscriptions" VALUES(40,35,3,'family',0,'2027-02-26 06:36:00.000000','2027-03-28 05:36:00.000000',NULL,NULL,NULL,NULL,'2027-02-26 06:36:00.000000');
INSERT INTO "subscriptions" VALUES(41,36,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-27 07:13:00.000000');
INSERT INTO "subscriptions" VALUES(42,37,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-03-02 04:04:00.000000');
INSERT INTO "subscriptions" VALUES(43,7,7,'regular',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,'extend_family','1 year','2027-03-06 06:32:00.000000');
INSERT INTO "subscriptions" VALUES(44,8,3,'family',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2027-03-06 06:32:00.000000');
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	"plan" JSON NOT NULL, 
	carries_over BOOLEAN NOT NULL, 
	swaps_used INTEGER NOT NULL, 
	reminded_days_before INTEGER, 
	grace_until DATETIME, 
	voided_at DATETIME, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_terms_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_terms_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "terms" VALUES(1,1,2,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,5,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(3,1,7,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(4,3,12,'{"counts": {"3": 30, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,1,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(5,4,29,'{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(6,5,34,'{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(7,2,43,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	media_type VARCHAR(100) NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT uq_uploads_key UNIQUE ("key")
);
INSERT INTO "uploads" VALUES(1,'gift_subscription_coupon_attachment','card.pdf','application/pdf',X'255044462D');
CREATE TABLE user_tokens (
	digest VARCHAR(64) NOT NULL, 
	user_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	passed_two_step BOOLEAN NOT NULL, 
	CONSTRAINT pk_user_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_user_tokens_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "user_tokens" VALUES('a793dd4bb72612e6781ab8f45137e6ac3133b2d8a29437f9aa1834dd4d947b31',1,'2028-03-09 09:00:00.000000',0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	uuid CHAR(32) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	password_hash VARCHAR(200), 
	password_changed_at DATETIME, 
	first_name VARCHAR(100), 
	last_name VARCHAR(100), 
	search_text TEXT NOT NULL, 
	locale VARCHAR(10), 
	role VARCHAR(40), 
	source VARCHAR(100) NOT NULL, 
	created_at DATETIME NOT NULL, 
	confirmed_at DATETIME, 
	signed_in_at DATETIME, 
	erased_at DATETIME, 
	address_is_relied_on BOOLEAN NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_email UNIQUE (email), 
	CONSTRAINT uq_users_uuid UNIQUE (uuid), 
	CONSTRAINT ck_users_role CHECK (role IN ('support', 'admin'))
);
INSERT INTO "users" VALUES(1,'5e1aa31285ca4bcb92a970cd3b282b13','hana@example.com','$argon2id$v=19$m=65536,t=3,p=4$0j5rQNfwM6pAWotEcBAS2Q$Pn9oiGZjnDvqznpR7ccXCjI245p4l4xLklrS3rXxuHg',NULL,'Hana','Nováková','hana@example.com hana novakova',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(2,'1615def04d9f45cba08419dc27022b8d','office@lumen.example.com','$argon2id$v=19$m=65536,t=3,p=4$0j5rQNfwM6pAWotEcBAS2Q$Pn9oiGZjnDvqznpR7ccXCjI245p4l4xLklrS3rXxuHg',NULL,'Marek','Lindner','office@lumen.example.com marek lindner',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(3,'f8b0704674234101bb23fe88e82c0482','tomas@example.com','$argon2id$v=19$m=65536,t=3,p=4$0j5rQNfwM6pAWotEcBAS2Q$Pn9oiGZjnDvqznpR7ccXCjI245p4l4xLklrS3rXxuHg',NULL,'Tomáš','Novák','tomas@example.com tomas novak',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(4,'daf49d5dcad84934b610ea742c1ce952','staff@example.com','$argon2id$v=19$m=65536,t=3,p=4$0j5rQNfwM6pAWotEcBAS2Q$Pn9oiGZjnDvqznpR7ccXCjI245p4l4xLklrS3rXxuHg',NULL,'Sára','Weiss','staff@example.com sara weiss',NULL,'admin','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(5,'fbc41427fb4b476bbde6beab619bec52','peter.novak@example.com',NULL,NULL,'Peter','Novák','peter.novak@example.com peter novak',NULL,NULL,'demo','2025-09-17 06:37:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(6,'0e7d25941b04402cb73cc17b8a88a51e','eliska.novakova@example.com',NULL,NULL,'Eliška','Nováková','eliska.novakova@example.com eliska novakova',NULL,NULL,'demo','2026-02-03 07:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(7,'d6701778d4e34e6f82cab4ee7381f9df','ingrid.sand@example.com',NULL,NULL,'Ingrid','Sand','ingrid.sand@example.com ingrid sand',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(8,'4e31b4f6d52142c78be355df30d1d866','pavel.hora@example.com',NULL,NULL,'Pavel','Hora','pavel.hora@example.com pavel hora',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(9,'71fffe40e8884bb7a465472e77bbacd8','amara.diallo@example.com',NULL,NULL,'Amara','Diallo','amara.diallo@example.com amara diallo',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(10,'824d8cdc60ef49d9b65e01f4bc8548a7','10@erased.invalid',NULL,NULL,NULL,NULL,'',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,'2026-11-30 07:20:00.000000',0);
INSERT INTO "users" VALUES(11,'6c8dab31003449009bd18c9359eb2f5f','luca.marin@lumen.example.com',NULL,NULL,'Luca','Marin','luca.marin@lumen.example.com luca marin',NULL,NULL,'demo','2026-12-11 04:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(12,'1f0b0ebb92cc487db44f7447be199fab','alex.berg@lumen.example.com',NULL,NULL,'Alex','Berg','alex.berg@lumen.example.com alex berg',NULL,NULL,'demo','2026-12-12 04:44:00.000000',NULL,NULL,NULL,1);
INSERT INTO "users" VALUES(13,'4db011b39b31440cacfee9c5c26af5cd','alex.costa@lumen.example.com',NULL,NULL,'Alex','Costa','alex.costa@lumen.example.com alex costa',NULL,NULL,'demo','2026-12-15 06:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(14,'776eabee961648b0957df24361fbe781','alex.fiala@lumen.example.com',NULL,NULL,'Alex','Fiala','alex.fiala@lumen.example.com alex fiala',NULL,NULL,'demo','2026-12-19 04:03:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(15,'48a1f7a4d85640dc8130162af5105f24','alex.okafor@lumen.example.com',NULL,NULL,'Alex','Okafor','alex.okafor@lumen.example.com alex okafor',NULL,NULL,'demo','2026-12-22 05:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(16,'a0f8cb12149e47a395a4dc550fbd9117','dominika.berg@lumen.example.com',NULL,NULL,'Dominika','Berg','dominika.berg@lumen.example.com dominika berg',NULL,NULL,'demo','2026-12-26 08:22:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(17,'9f3dd0578e924b8da0c24d33f3ab0c65','dominika.costa@lumen.example.com',NULL,NULL,'Dominika','Costa','dominika.costa@lumen.example.com dominika costa',NULL,NULL,'demo','2026-12-29 05:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(18,'d96e4906dab74ae19c6dbacba0fe9d3a','dominika.fiala@lumen.example.com',NULL,NULL,'Dominika','Fiala','dominika.fiala@lumen.example.com dominika fiala',NULL,NULL,'demo','2027-01-02 07:41:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(19,'b4b7348dd4744c448d0c8db4632bb8ef','dominika.okafor@lumen.example.com',NULL,NULL,'Dominika','Okafor','dominika.okafor@lumen.example.com dominika okafor',NULL,NULL,'demo','2027-01-05 04:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(20,'0ec81cc7321f46cd8def49428e48e2ea','jonas.berg@lumen.example.com',NULL,NULL,'Jonas','Berg','jonas.berg@lumen.example.com jonas berg',NULL,NULL,'demo','2027-01-09 07:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(21,'c07b72cc71dc4c358b86b6b6271d79d2','jonas.costa@lumen.example.com',NULL,NULL,'Jonas','Costa','jonas.costa@lumen.example.com jonas costa',NULL,NULL,'demo','2027-01-12 08:51:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(22,'2aa7364cea8e49c9aeca0d7fa2e7c1c7','jonas.fiala@lumen.example.com',NULL,NULL,'Jonas','Fiala','jonas.fiala@lumen.example.com jonas fiala',NULL,NULL,'demo','2027-01-16 06:19:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(23,'10c4d46bb26842788a61c1c98add8308','jonas.okafor@lumen.example.com',NULL,NULL,'Jonas','Okafor','jonas.okafor@lumen.example.com jonas okafor',NULL,NULL,'demo','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(24,'14d7398b3fcf4f128ea3ac8d2b16194a','mira.berg@lumen.example.com',NULL,NULL,'Mira','Berg','mira.berg@lumen.example.com mira berg',NULL,NULL,'demo','2027-01-23 05:38:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(25,'d55eee6929db4a718bee6054812c376d','lubica.stastna@example.com',NULL,NULL,'Ľubica','Šťastná','lubica.stastna@example.com lubica stastna',NULL,NULL,'demo','2027-01-24 06:15:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(26,'d15a61e4fb9d4940b91c825b5035bce9','mira.costa@lumen.example.com',NULL,NULL,'Mira','Costa','mira.costa@lumen.example.com mira costa',NULL,NULL,'demo','2027-01-26 07:29:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(27,'c950e677f6f84b688041f0bab77fdbf1','mira.fiala@lumen.example.com',NULL,NULL,'Mira','Fiala','mira.fiala@lumen.example.com mira fiala',NULL,NULL,'demo','2027-01-30 04:57:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(28,'4cfda2e0cbe742b581ae629b1d0ee28a','mira.okafor@lumen.example.com',NULL,NULL,'Mira','Okafor','mira.okafor@lumen.example.com mira okafor',NULL,NULL,'demo','2027-02-02 06:48:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(29,'061991ea0a464468887fe71ebaa38310','noor.berg@lumen.example.com',NULL,NULL,'Noor','Berg','noor.berg@lumen.example.com noor berg',NULL,NULL,'demo','2027-02-06 04:16:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(30,'a0888ea9217c41f2b2732ceb5aa78b0c','noor.costa@lumen.example.com',NULL,NULL,'Noor','Costa','noor.costa@lumen.example.com noor costa',NULL,NULL,'demo','2027-02-09 06:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(31,'49d9794f39b7494b9ef6291702e25a3a','noor.fiala@lumen.example.com',NULL,NULL,'Noor','Fiala','noor.fiala@lumen.example.com noor fiala',NULL,NULL,'demo','2027-02-13 08:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(32,'5bf99740e68e48209471f02f3eebff54','noor.okafor@lumen.example.com',NULL,NULL,'Noor','Okafor','noor.okafor@lumen.example.com noor okafor',NULL,NULL,'demo','2027-02-16 05:26:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(33,'9c600890d80e4cd7a26f67161d987d0b','simon.berg@lumen.example.com',NULL,NULL,'Šimon','Berg','simon.berg@lumen.example.com simon berg',NULL,NULL,'demo','2027-02-20 07:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(34,'dbe98595f43740b4b3b5856bf811aeb2','simon.costa@lumen.example.com',NULL,NULL,'Šimon','Costa','simon.costa@lumen.example.com simon costa',NULL,NULL,'demo','2027-02-23 04:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(35,'e002de98f71b4de9ae5493b9b9832801','jurgen.gross@example.com',NULL,NULL,'Jürgen','Groß','jurgen.gross@example.com jurgen gross',NULL,NULL,'demo','2027-02-26 06:36:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(36,'272bb385ad98450d94b7ec9672d17795','simon.fiala@lumen.example.com',NULL,NULL,'Šimon','Fiala','simon.fiala@lumen.example.com simon fiala',NULL,NULL,'demo','2027-02-27 07:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(37,'2d197ef976e649fead6edc7f0c28eef0','simon.okafor@lumen.example.com',NULL,NULL,'Šimon','Okafor','simon.okafor@lumen.example.com simon okafor',NULL,NULL,'demo','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(38,'dd03bed5ab9c4376ad4f839146fc917a','viktor.halas@example.com',NULL,NULL,'Viktor','Halas','viktor.halas@example.com viktor halas',NULL,NULL,'demo','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1);
CREATE TABLE webhook_calls (
	id INTEGER NOT NULL, 
	endpoint_id INTEGER NOT NULL, 
	event VARCHAR(80) NOT NULL, 
	data JSON NOT NULL, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_webhook_calls PRIMARY KEY (id), 
	CONSTRAINT fk_webhook_calls_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES webhook_endpoints (id), 
	CONSTRAINT ck_webhook_calls_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "webhook_calls" VALUES(1,1,'payment.created','{"id": 16, "variable_symbol": "1871240064", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/xbnwvyll255r38xyhg6v75imnxujx7uo"}',NULL,'cfbrzbm34nqvciqj33xlxc2oqgctitoq','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(2,1,'payment.paid','{"id": 16, "variable_symbol": "1871240064", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/xbnwvyll255r38xyhg6v75imnxujx7uo"}',NULL,'tcwawi7fkkp37zci7gb2xmh9quc3c55k','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(3,1,'payment.created','{"id": 17, "variable_symbol": "8777716161", "user_id": 38, "email": "viktor.halas@example.com", "amount": "648.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/jbz2iljftic6f9wti3qubd9uk7jbml56"}',NULL,'8yuo7wd6p4xm4ofe78t6qx0tqwfngdhf','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
CREATE TABLE webhook_endpoints (
	id INTEGER NOT NULL, 
	url VARCHAR(500) NOT NULL, 
	secret VARCHAR(100) NOT NULL, 
	topics JSON NOT NULL, 
	is_on BOOLEAN NOT NULL, 
	failures INTEGER NOT NULL, 
	paused_until DATETIME, 
	CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id)
);
INSERT INTO "webhook_endpoints" VALUES(1,'https://newsroom.example.com/portal-events','whsec_TXQHbydDIcEcuIEkPQsL2Yh2vOu8qvsO0q9auqBpMuE=','["payment"]',0,0,NULL);
CREATE INDEX ix_strikes_expires_at ON strikes (expires_at);
CREATE INDEX ix_strikes_key_expires_at ON strikes ("key", expires_at);
CREATE INDEX ix_audit_log_customer_id ON audit_log (customer_id);
CREATE INDEX ix_families_offered_to_id ON families (offered_to_id);
CREATE INDEX ix_families_owner_id ON families (owner_id);
CREATE INDEX ix_mailed_links_user_id ON mailed_links (user_id);
CREATE INDEX ix_mails_recipient ON mails (recipient);
CREATE INDEX ix_mails_status_priority_due_at ON mails (status, priority, due_at);
CREATE INDEX ix_mails_user_id ON mails (user_id);
CREATE INDEX ix_payments_problem ON payments (problem);
CREATE INDEX ix_payments_status_id ON payments (status, id);
CREATE INDEX ix_payments_user_id ON payments (user_id);
CREATE INDEX ix_search_words_user_id ON search_words (user_id);
CREATE INDEX ix_subscriptions_end_at ON subscriptions (end_at);
CREATE INDEX ix_subscriptions_user_id_end_at ON subscriptions (user_id, end_at);
CREATE INDEX ix_user_tokens_user_id ON user_tokens (user_id);
CREATE INDEX ix_webhook_calls_status_endpoint_id_due_at ON webhook_calls (status, endpoint_id, due_at);
CREATE INDEX ix_auto_renewals_user_id ON auto_renewals (user_id);
CREATE INDEX ix_child_options_child_type_id ON child_options (child_type_id);
CREATE INDEX ix_child_options_family_type_id ON child_options (family_type_id);
CREATE INDEX ix_family_history_at ON family_history (at);
CREATE INDEX ix_family_history_family_id ON family_history (family_id);
CREATE INDEX ix_family_history_person_id ON family_history (person_id);
CREATE INDEX ix_family_managers_user_id ON family_managers (user_id);
CREATE INDEX ix_gifts_due_at ON gifts (due_at);
CREATE INDEX ix_gifts_error ON gifts (error);
CREATE INDEX ix_gifts_recipient_email ON gifts (recipient_email);
CREATE INDEX ix_gifts_recipient_id ON gifts (recipient_id);
CREATE INDEX ix_orders_upgrades_id ON orders (upgrades_id);
CREATE INDEX ix_payment_items_payment_id ON payment_items (payment_id);
CREATE INDEX ix_terms_family_id ON terms (family_id);
CREATE INDEX ix_card_attempts_intent_ref ON card_attempts (intent_ref);
CREATE INDEX ix_card_attempts_payment_id ON card_attempts (payment_id);
CREATE INDEX ix_card_attempts_session_ref ON card_attempts (session_ref);
CREATE INDEX ix_card_attempts_state_check_at ON card_attempts (state, check_at);
CREATE UNIQUE INDEX uq_card_attempts_open ON card_attempts (payment_id) WHERE state = 'open';
CREATE INDEX ix_order_terms_term_id ON order_terms (term_id);
CREATE INDEX ix_seats_invited_email ON seats (invited_email);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_remind_at ON seats (remind_at);
CREATE INDEX ix_seats_term_id_status ON seats (term_id, status);
CREATE UNIQUE INDEX uq_seats_one_per_member ON seats (term_id, type_id, member_id) WHERE status = 'accepted' AND NOT is_pass;
COMMIT;
